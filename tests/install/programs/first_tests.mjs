// Describes three inputs and prints the first tests: node first_tests.mjs [count]
import koffi from 'koffi';

const library = koffi.load(`libvppart${koffi.extension}`);
koffi.opaque('config');
koffi.opaque('gen');

const lastError = library.func('const char *vppart_last_error()');
const configNew = library.func('config *vppart_config_new()');
const configFree = library.func('void vppart_config_free(config *)');
const genFree = library.func('void vppart_gen_free(gen *)');

// Declares a function that returns a status, and turns its failures into exceptions.
function checked(signature) {
    const call = library.func(`int32_t ${signature}`);
    return (...args) => {
        if (call(...args) !== 0)
            throw new Error(lastError());
    };
}
const addReal = checked('vppart_config_add_real(config *, const char *, double, double)');
const addLog = checked('vppart_config_add_log(config *, const char *, double, double)');
const addInt = checked('vppart_config_add_int(config *, const char *, int64_t, int64_t)');
const setSeed = checked('vppart_config_set_seed(config *, uint64_t)');
const genNew = checked('vppart_gen_new(const config *, _Out_ gen **)');
const genNext = checked('vppart_gen_next(gen *, _Out_ double *, size_t)');

const count = Number(process.argv[2] ?? 8);
const config = configNew();
const generator = [ null ];
try {
    addReal(config, 'angle', 0, 360);
    addLog(config, 'radius', 1e-3, 1e3);
    addInt(config, 'turns', -10, 10);
    setSeed(config, 42);
    genNew(config, generator);

    const test = new Float64Array(3);
    for (let i = 0; i < count; i++) {
        genNext(generator[0], test, test.length);
        console.log(...test);
    }
} finally {
    genFree(generator[0]);
    configFree(config);
}

// Checks that rows survive a trip through CSV, and prints the shrunk report: node check.mjs
import koffi from 'koffi';

const library = koffi.load(`libvppart${koffi.extension}`);
const [PASSED, FAILED, DISCARDED] = [ 1, 0, 2 ];
const EXHAUSTED = 1;

// Declares a function that returns a status, and turns its failures into exceptions.
function checked(signature) {
    const call = library.func(`int32_t ${signature}`);
    return (...args) => {
        const status = call(...args);
        if (status !== 0 && status !== EXHAUSTED)
            throw new Error(lastError());
        return status === 0;
    };
}
const lastError = library.func('const char *vppart_last_error()');
const configNew = library.func('void *vppart_config_new()');
const addInput = checked('vppart_config_add_input(void *, const char *)');
const runnerNew = checked('vppart_runner_new(void *, const char *, _Out_ void **)');
const ask = checked('vppart_runner_ask_case(void *, _Out_ void **)');
const tell = checked('vppart_runner_tell_case(void *, void *, int32_t)');
const runnerReport = checked('vppart_runner_report(void *, _Out_ void **)');
const drawList = library.func('void vppart_draw_list(void *, size_t, size_t)');
const drawMore = library.func('bool vppart_draw_more(void *)');
const drawGroup = library.func('void vppart_draw_group(void *)');
const drawEnd = library.func('void vppart_draw_end(void *)');
const drawInt = library.func('int64_t vppart_draw_int(void *, int64_t, int64_t)');
const drawUtf8 =
    library.func('void *vppart_draw_text(void *, void *, size_t, size_t, size_t, _Out_ size_t *)');
const endInput = library.func('bool vppart_case_end_input(void *, const char *)');
const note = library.func('void vppart_case_note(void *, const char *)');
const reportText = library.func('const char *vppart_report_text(void *)');
const reportPassed = library.func('bool vppart_report_passed(void *)');
const free = (kind, handle) => library.func(`void vppart_${kind}_free(void *)`)(handle);

// It may have a NUL within it, so it is read by its length.
function drawText(test, most) {
    const size = [ 0 ];
    const text = drawUtf8(test, null, 0, 0, most, size);
    return size[0] ? Buffer.from(koffi.decode(text, 'uint8_t', size[0])).toString() : '';
}

function drawRows(test) {
    const rows = [];
    for (drawList(test, 1, 100); drawMore(test); drawEnd(test)) {
        drawGroup(test);
        rows.push([ drawText(test, 100), drawInt(test, -1000, 1000) ]);
    }
    return rows;
}

// The code under test forgets to quote.
const write = rows => rows.map(row => row.join(',')).join('\n');
const read = csv =>
    csv.split('\n').map(line => line.split(',')).map(([ name, count ]) => [name, Number(count)]);

function roundTrips(test) {
    const rows = drawRows(test);
    if (!endInput(test, JSON.stringify(rows)))
        return DISCARDED;
    note(test, `in hex: ${Buffer.from(write(rows)).toString('hex')}`);
    return JSON.stringify(read(write(rows))) === JSON.stringify(rows) ? PASSED : FAILED;
}

const [config, runner, test, report] = [ configNew(), [ null ], [ null ], [ null ] ];
try {
    addInput(config, 'rows');
    runnerNew(config, 'round trip', runner);
    while (ask(runner[0], test))
        tell(runner[0], test[0], roundTrips(test[0]));
    runnerReport(runner[0], report);
    process.stdout.write(reportText(report[0]));
    process.exitCode = reportPassed(report[0]) ? 0 : 1;
} finally {
    free('report', report[0]);
    free('runner', runner[0]);
    free('config', config);
}

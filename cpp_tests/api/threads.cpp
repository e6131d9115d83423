// Handles on several threads at once, for a race detector to watch.
#include <vppart.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>
#include <vector>

namespace {

void require(bool holds, const char *what) {
    if (!holds) {
        std::fprintf(stderr, "not so: %s (%s)\n", what, vppart_last_error());
        std::abort();
    }
}

vppart_outcome is_small(const vppart_value *test, size_t, char *, void *) {
    return test[0].i64 < 4242;
}

// Draws from a generator that another thread made, then checks a property. Returns all it saw.
std::string work(const vppart_config *shared, vppart_gen *generator, size_t short_len) {
    std::vector<double> tests(3 * 500);
    size_t written = 0;
    require(vppart_gen_next(generator, tests.data(), short_len) != VPPART_OK, "a short len fails");
    require(!vppart_gen_fill(generator, tests.data(), tests.size(), &written), "filling works");
    vppart_gen_free(generator);

    vppart_report *report = nullptr;
    require(!vppart_check(shared, "is small", is_small, nullptr, &report), "checking works");
    const std::string seen = std::to_string(tests.back()) + vppart_report_json(report);
    vppart_report_free(report);

    const std::string error = vppart_last_error();
    require(error.find("len is " + std::to_string(short_len)) == 0, "errors are kept by thread");
    return seen;
}

vppart_gen *new_generator(const vppart_config *config) {
    vppart_gen *generator = nullptr;
    require(!vppart_gen_new(config, &generator), "a generator can be made");
    return generator;
}

} // namespace

int main() {
    vppart_config *config = vppart_config_new();
    require(!(vppart_config_add_int(config, "n", 0, 10000) ||
              vppart_config_add_real(config, "x", 0, 1) ||
              vppart_config_add_log(config, "y", 1, 9) || vppart_config_set_seed(config, 1)),
            "the config is valid");

    for (uint32_t strategy = 0; !vppart_config_set_strategy(config, strategy); ++strategy) {
        const std::string alone = work(config, new_generator(config), 0);
        std::vector<std::thread> threads;
        for (size_t index = 0; index < 3; ++index) {
            threads.emplace_back([&, index, generator = new_generator(config)] {
                require(work(config, generator, index) == alone, "threads change no result");
            });
        }
        for (std::thread &thread : threads) {
            thread.join();
        }
    }
    vppart_config_free(config);
}

// Runs a workload after the design of ETNA (Shi, Keles, Goldstein, Pierce and Lampropoulos, ICFP
// 2023). A task is a mutant and a property that it breaks. What is counted is the calls of the
// property up to the first failure, discards included.
#pragma once

#include "shapes.hpp"
#include "table.hpp"

namespace etna {

// The whole of a workload's `main`.
template <class W>
int run(int argc, char **argv, const Properties &properties,
        const std::vector<Mutant> &mutants) try {
    const Settings settings = parse_settings(argc, argv);
    numbers = settings.numbers;
    // These would change what a column measures, and leave its title as it was.
    for (const char *name : {"VPPART_STRATEGY", "VPPART_SEED", "VPPART_TESTS"}) {
        if (std::getenv(name)) {
            throw std::invalid_argument(std::string(name) +
                                        " is set; use --with, --first-seed or --budget instead");
        }
    }
    if (settings.shapes) {
        show_shapes<W>(settings);
        return 0;
    }
    require_correct_code_to_pass(settings, properties);
    const std::vector<Task> tasks = tasks_of(properties, mutants);
    if (settings.check) {
        require_tasks_to_be_solvable(settings, tasks);
    } else {
        print_table(settings, tasks);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

} // namespace etna

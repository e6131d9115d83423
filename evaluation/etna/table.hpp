// Measures every entrant on every task, and prints the table.
#pragma once

#include <cmath>
#include <cstdio>
#include <ctime>

#include "tasks.hpp"

namespace etna {

// An entrant's sums over the tasks so far.
struct Column {
    Entrant entrant;
    double solved = 0, log_calls = 0, calls = 0, valid = 0, seconds = 0;
};

// A miss counts as the budget.
inline void print_cell(const Settings &settings, const Task &task, Column &column) {
    double solved = 0, log_calls = 0;
    const std::clock_t start = std::clock();
    for (long repeat = 0; repeat < settings.seeds; ++repeat) {
        const Trial trial = task.attempt(settings, column.entrant, repeat);
        solved += trial.solved;
        log_calls += std::log(trial.solved ? trial.calls : trial.budget);
        column.calls += trial.calls;
        column.valid += trial.valid;
    }
    column.seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
    column.solved += solved / settings.seeds;
    column.log_calls += log_calls / settings.seeds;
    std::printf(" %7.0f/%-3ld %8.0f   ", solved, settings.seeds,
                std::exp(log_calls / settings.seeds));
}

inline void print_summary(const Column &column, std::size_t tasks) {
    std::printf("%-11s %-10s  solved %4.1f of %zu  calls %7.1f  valid %5.1f%%  CPU %5.1f s\n",
                kind_names[column.entrant.kind], column.entrant.contender.c_str(), column.solved,
                tasks, std::exp(column.log_calls / tasks), 100 * column.valid / column.calls,
                column.seconds);
}

inline void print_table(const Settings &settings, const std::vector<Task> &tasks) {
    std::vector<Column> columns;
    std::printf("%-40s", "seeds solved, geometric mean of calls");
    for (const Entrant &entrant : settings.entrants()) {
        columns.push_back({entrant});
        std::printf(" %11s %-11s", kind_names[entrant.kind], entrant.contender.c_str());
    }
    for (const Task &task : tasks) {
        std::printf("\n%-22s %-17s", task.mutant.name, task.property.c_str());
        for (Column &column : columns) {
            print_cell(settings, task, column);
        }
        std::fflush(stdout);
    }
    std::printf("\n\n");
    for (const Column &column : columns) {
        print_summary(column, tasks.size());
    }
}

} // namespace etna

// Tests and wall time to the first failure, vppart beside RapidCheck, as Markdown tables.
// Usage: compare SEEDS [PROGRAM...]
#include "harness/arguments.hpp"
#include "tools.hpp"

#include <array>
#include <cmath>
#include <cstdio>

namespace {

struct Tool {
    const char *name;
    void (*check)(Trial &);
};

constexpr std::array<Tool, 3> tools{{
    {"vppart", check_with_vppart},
    {"sized", check_with_sized_rapidcheck},
    {"full", check_with_full_rapidcheck},
}};

// Means over the seeds. A miss counts as what it spent.
struct Summary {
    double tests = 0;
    double squared_tests = 0;
    double ms_to_failure = 0;
    double ms_to_report = 0;
    int misses = 0;
};

using Row = std::array<Summary, tools.size()>;

// The tools take turns, so that a change in the machine's load falls on all alike.
Row measure(const harness::Program &program, std::uint64_t seeds) {
    Row row;
    const double share = 1 / static_cast<double>(seeds);
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
        for (std::size_t i = 0; i < tools.size(); ++i) {
            Trial trial(program, seed);
            tools[i].check(trial);
            const double total = trial.elapsed_ms();
            const auto tests = static_cast<double>(trial.tests());
            row[i].tests += share * tests;
            row[i].squared_tests += share * tests * tests;
            row[i].ms_to_failure += share * trial.ms_to_failure().value_or(total);
            row[i].ms_to_report += share * total;
            row[i].misses += !trial.ms_to_failure();
        }
    }
    return row;
}

void print_heading() {
    std::printf("| Program |");
    for (const char *measure : {"Tests", "ms to failure"}) {
        for (const Tool &tool : tools) {
            std::printf(" %s: %s |", measure, tool.name);
        }
    }
    std::printf("\n|---|--:|--:|--:|--:|--:|--:|\n");
}

void print_row(const std::string &name, const Row &row, std::uint64_t seeds) {
    std::printf("| %s |", name.c_str());
    for (const Summary &cell : row) {
        const double variance = std::fmax(cell.squared_tests - cell.tests * cell.tests, 0);
        const double error = std::sqrt(variance / static_cast<double>(seeds - 1));
        std::printf(" %.0f ± %.0f", cell.tests, error);
        std::printf(cell.misses ? " (%d missed) |" : " |", cell.misses);
    }
    for (const Summary &cell : row) {
        std::printf(" %.2f |", cell.ms_to_failure);
    }
    std::printf("\n");
    std::fflush(stdout);
}

void print_ratios(const char *measure, double Summary::*field, const std::vector<Row> &rows) {
    std::printf("| %s |", measure);
    for (std::size_t rival = 1; rival < tools.size(); ++rival) {
        double log_sum = 0;
        int wins = 0;
        for (const Row &row : rows) {
            log_sum += std::log(row[0].*field / row[rival].*field);
            wins += row[0].*field < row[rival].*field;
        }
        std::printf(" %.2f (lower on %d of %zu) |",
                    std::exp(log_sum / static_cast<double>(rows.size())), wins, rows.size());
    }
    std::printf("\n");
}

void compare(const char *title, const std::vector<harness::Program> &programs, harness::Kind kind,
             std::uint64_t seeds) {
    std::vector<Row> rows;
    for (const harness::Program &program : programs) {
        if (program.kind != kind) {
            continue;
        }
        if (!program.witness_fails()) {
            std::fprintf(stderr, "%s is left out: its fault is fixed here\n", program.name.c_str());
            continue;
        }
        if (rows.empty()) {
            std::printf("## %s\n\n", title);
            print_heading();
        }
        rows.push_back(measure(program, seeds));
        print_row(program.name, rows.back(), seeds);
    }
    if (!rows.empty()) {
        std::printf("\n| Geometric mean | vppart / sized | vppart / full |\n|---|--:|--:|\n");
        print_ratios("Tests", &Summary::tests, rows);
        print_ratios("Time to the first failure", &Summary::ms_to_failure, rows);
        print_ratios("Time to the shrunk report", &Summary::ms_to_report, rows);
        std::printf("\n");
    }
}

} // namespace

int main(int argc, char **argv) try {
    if (argc < 2) {
        throw std::invalid_argument("usage: compare SEEDS [PROGRAM...]");
    }
    const std::uint64_t seeds = harness::parse_count("SEEDS", argv[1], 2);
    const auto programs = harness::chosen_programs(argv + 2, argv + argc);
    compare("Real faults", programs, harness::Kind::fault, seeds);
    compare("Real faults in widened boxes", programs, harness::Kind::widened_fault, seeds);
    compare("Subjects", programs, harness::Kind::subject, seeds);
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}

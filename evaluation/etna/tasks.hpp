// A workload's tasks, and the checks that they are sound.
#pragma once

#include <cstdio>

#include "settings.hpp"

namespace etna {

struct Task {
    int number;
    Mutant mutant;
    std::string property;
    Search search;

    Trial attempt(const Settings &settings, const Entrant &entrant, long repeat) const {
        Trial trial = settings.trial(entrant.kind, number, repeat);
        etna::mutant = mutant.id;
        search(entrant.contender, trial);
        etna::mutant = 0;
        return trial;
    }
};

inline std::vector<Task> tasks_of(const Properties &properties,
                                  const std::vector<Mutant> &mutants) {
    std::vector<Task> tasks;
    for (const Mutant &each : mutants) {
        for (const auto &name : split(each.breaks, ' ')) {
            tasks.push_back({static_cast<int>(tasks.size()), each, name, properties.at(name)});
        }
    }
    return tasks;
}

// Otherwise a task might be solved with no help from its mutant.
inline void require_correct_code_to_pass(const Settings &settings, const Properties &properties) {
    constexpr long calls = 300;
    for (const auto &[name, search] : properties) {
        for (const Entrant &entrant : settings.entrants()) {
            Trial trial{entrant.kind, std::uint64_t(settings.first_seed), calls};
            if (search(entrant.contender, trial); trial.solved) {
                throw std::logic_error("the correct code fails " + name);
            }
            if (entrant.kind == constructed && trial.valid < trial.calls) {
                throw std::logic_error("a constructed input of " + name + " is not valid");
            }
        }
    }
}

inline bool can_be_solved(const Settings &settings, const Task &task) {
    for (long repeat = 0; repeat < settings.seeds; ++repeat) {
        for (const auto &contender : settings.contenders) {
            if (task.attempt(settings, {constructed, contender}, repeat).solved) {
                return true;
            }
        }
    }
    return false;
}

inline void require_tasks_to_be_solvable(const Settings &settings, const std::vector<Task> &tasks) {
    std::string unsolved;
    for (const Task &task : tasks) {
        if (!can_be_solved(settings, task)) {
            unsolved += std::string("\n  ") + task.mutant.name + " " + task.property;
        }
    }
    if (!unsolved.empty()) {
        throw std::logic_error("no constructed input solved:" + unsolved);
    }
    std::printf("The correct code passes, and all %zu tasks can be solved.\n", tasks.size());
}

} // namespace etna

// A set of integers, as a sorted list of intervals that are not empty and neither overlap nor
// touch. This workload is not one of ETNA's: its mutants and properties are model-written.
#include <algorithm>

#include "etna.hpp"

namespace {

using etna::mutant;
enum {
    add_misses_left_touch = 1,
    add_misses_right_touch,
    add_merges_two_at_most,
    add_forgets_start,
    add_drops_far_tail,
    remove_leaves_empty,
    remove_never_splits,
    remove_stops_early,
    intersect_keeps_empty,
    intersect_skips_both,
    intersect_by_start
};

// It holds `start`, and not `end`.
struct Interval {
    int start, end;

    bool is_empty() const { return start >= end; }
    bool operator==(const Interval &other) const {
        return start == other.start && end == other.end;
    }
};

using Set = std::vector<Interval>;

Interval between(int a, int b) {
    return {std::min(a, b), std::max(a, b)};
}

Set add(const Set &set, Interval added) {
    if (added.is_empty()) {
        return set;
    }
    const auto is_before = [&](Interval each) {
        return mutant == add_misses_left_touch ? each.end <= added.start : each.end < added.start;
    };
    const auto is_after = [&](Interval each) {
        return mutant == add_misses_right_touch ? each.start >= added.end : each.start > added.end;
    };
    auto next = std::find_if_not(set.begin(), set.end(), is_before);
    Set result(set.begin(), next);
    for (int merged = 0; next != set.end() && !is_after(*next); ++next, ++merged) {
        if (mutant == add_merges_two_at_most && merged == 2) {
            break;
        }
        if (mutant != add_forgets_start) {
            added.start = std::min(added.start, next->start);
        }
        added.end = std::max(added.end, next->end);
    }
    result.push_back(added);
    const bool drops = mutant == add_drops_far_tail && set.end() - next > 3;
    result.insert(result.end(), next, drops ? next + 3 : set.end());
    return result;
}

Set erase(const Set &set, Interval removed) {
    if (removed.is_empty()) {
        return set;
    }
    Set result;
    bool has_stopped = false;
    for (const Interval each : set) {
        if (has_stopped || each.end <= removed.start || each.start >= removed.end) {
            result.push_back(each);
            continue;
        }
        const Interval left{each.start, removed.start}, right{removed.end, each.end};
        if (!left.is_empty() || (mutant == remove_leaves_empty && left.start == left.end)) {
            result.push_back(left);
        }
        if (!right.is_empty() && (mutant != remove_never_splits || left.is_empty())) {
            result.push_back(right);
        }
        has_stopped = mutant == remove_stops_early && left.is_empty();
    }
    return result;
}

Set intersect(const Set &a, const Set &b) {
    Set result;
    for (auto x = a.begin(), y = b.begin(); x != a.end() && y != b.end();) {
        const Interval shared{std::max(x->start, y->start), std::min(x->end, y->end)};
        if (!shared.is_empty() || (mutant == intersect_keeps_empty && shared.start == shared.end)) {
            result.push_back(shared);
        }
        if (mutant == intersect_skips_both && !shared.is_empty()) {
            ++x, ++y;
        } else if (mutant == intersect_by_start ? x->start < y->start : x->end < y->end) {
            ++x;
        } else {
            ++y;
        }
    }
    return result;
}

bool is_canonical(const Set &set) {
    for (std::size_t place = 0; place < set.size(); ++place) {
        if (set[place].is_empty() || (place > 0 && set[place - 1].end >= set[place].start)) {
            return false;
        }
    }
    return true;
}

bool contains(const Set &set, int n) {
    return std::any_of(set.begin(), set.end(),
                       [n](Interval each) { return each.start <= n && n < each.end; });
}

// Whether `result` holds just the numbers that `rule` takes, given their presence in `a` and `b`.
// Presence changes only at the ends of intervals, so those stand for all numbers.
bool is_as_model(const Set &result, const Set &a, const Set &b, bool (*rule)(bool, bool)) {
    for (const Set *set : {&result, &a, &b}) {
        for (const Interval each : *set) {
            for (const int n : {each.start, each.end}) {
                if (contains(result, n) != rule(contains(a, n), contains(b, n))) {
                    return false;
                }
            }
        }
    }
    return true;
}

Set built(std::vector<int> ends) {
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    Set set;
    for (std::size_t place = 1; place < ends.size(); place += 2) {
        set.push_back({ends[place - 1], ends[place]});
    }
    return set;
}

struct Intervals {
    using Value = Set;

    static bool valid(const Set &set) { return is_canonical(set); }
    static int size(const Set &set) { return static_cast<int>(set.size()); }

    static vppart::drawn::Input<Set> for_vppart(etna::Kind kind, const std::string &name) {
        using namespace vppart;
        const auto start = etna::number_for_vppart("start"), end = etna::number_for_vppart("end");
        if (kind == etna::constructed) {
            return drawn::vector(name, end).map(built);
        }
        return drawn::vector(name, drawn::object<Interval>("interval", start, end));
    }

    static rc::Gen<Set> for_rapidcheck(etna::Kind kind) {
        using namespace rc;
        const auto end = etna::number_for_rapidcheck();
        if (kind == etna::constructed) {
            return gen::map(gen::container<std::vector<int>>(end), built);
        }
        return gen::container<Set>(gen::apply(
            [](int a, int b) {
                return Interval{a, b};
            },
            end, end));
    }
};

template <class Holds>
etna::Search of(Holds holds) {
    return etna::property<Intervals>(+holds);
}

} // namespace

int main(int argc, char **argv) {
    using S = const Set &;
    const etna::Properties properties = {
        {"AddValid", of([](S s, int m, int n) { return is_canonical(add(s, between(m, n))); })},
        {"RemoveValid",
         of([](S s, int m, int n) { return is_canonical(erase(s, between(m, n))); })},
        {"IntersectValid", of([](S a, S b) { return is_canonical(intersect(a, b)); })},
        {"AddModel", of([](S s, int m, int n) {
             const Interval added = between(m, n);
             return is_as_model(add(s, added), s, {added}, [](bool x, bool y) { return x || y; });
         })},
        {"RemoveModel", of([](S s, int m, int n) {
             const Interval gone = between(m, n);
             return is_as_model(erase(s, gone), s, {gone}, [](bool x, bool y) { return x && !y; });
         })},
        {"IntersectModel", of([](S a, S b) {
             return is_as_model(intersect(a, b), a, b, [](bool x, bool y) { return x && y; });
         })},
        {"AddRemove", of([](S s, int m, int n) {
             const Interval span = between(m, n);
             return add(erase(s, span), span) == add(s, span);
         })},
        {"RemoveAdd", of([](S s, int m, int n) {
             const Interval span = between(m, n);
             return erase(add(s, span), span) == erase(s, span);
         })},
    };
    const std::vector<etna::Mutant> mutants = {
        {add_misses_left_touch, "add_misses_left_touch", "AddValid AddRemove"},
        {add_misses_right_touch, "add_misses_right_touch", "AddValid AddRemove"},
        {add_merges_two_at_most, "add_merges_two_at_most", "AddValid AddRemove"},
        {add_forgets_start, "add_forgets_start", "AddModel RemoveAdd"},
        {add_drops_far_tail, "add_drops_far_tail", "AddModel RemoveAdd"},
        {remove_leaves_empty, "remove_leaves_empty", "RemoveValid RemoveAdd"},
        {remove_never_splits, "remove_never_splits", "RemoveModel AddRemove RemoveAdd"},
        {remove_stops_early, "remove_stops_early", "RemoveModel RemoveAdd"},
        {intersect_keeps_empty, "intersect_keeps_empty", "IntersectValid"},
        {intersect_skips_both, "intersect_skips_both", "IntersectModel"},
        {intersect_by_start, "intersect_by_start", "IntersectModel"},
    };
    return etna::run<Intervals>(argc, argv, properties, mutants);
}

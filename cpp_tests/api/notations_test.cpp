// Patterns, times, big integers, selections, and the enums and pointers that are inferred.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "support.hpp"

namespace {

template <class Part, class Fails>
auto least_of(const Part &part, Fails fails) {
    const auto result =
        vppart::check(seeded(), part, [&](const auto &value) { return !fails(value); });
    return std::get<0>(result.input().value());
}

// verdict_test.cpp has another of this name.
enum class Codec { none, gzip = 3, zstd = 1 << 20 };

enum class Http { unknown = -100, ok = 200, moved = 301, not_found = 404, timeout = 524 };
enum class Opcode : std::uint8_t { nop, jump = 0xe9, halt = 0xff };
enum class Right : std::uint64_t { read = 1, own = 1ULL << 63 };
enum Fault { no_fault, of_disk = 2000, of_disk_too };

template <class, class>
struct Holder {
    enum class Letter : char { a = 'a', beyond = -100 };
};

template <class Enum>
auto inferred_enumerators() {
    std::set<Enum> seen;
    const auto notices =
        vppart::check(seeded().strategy("hunt"), [&](Enum value) { seen.insert(value); }).notices();
    return std::pair(seen, notices);
}

template <class Enum>
void expect_inferred(std::set<Enum> all) {
    EXPECT_EQ(inferred_enumerators<Enum>(), std::pair(all, std::vector<std::string>()));
}

struct Branching {
    std::unique_ptr<Branching> left, right;
};

int height_of(const std::unique_ptr<Branching> &tree) {
    return tree ? 1 + std::max(height_of(tree->left), height_of(tree->right)) : 0;
}

} // namespace

TEST(Notations, text_matches_a_pattern) {
    const auto mail = vppart::drawn::matching("mail", "[a-z]{2,5}@[a-z]+");
    EXPECT_EQ(least_of(mail, [](const std::string &text) { return text.size() > 6; }).size(), 7u);
    EXPECT_TRUE(refuses([] { return vppart::drawn::matching("s", "a(?=b)"); },
                        VPPART_INVALID_ARGUMENT, "look-around"));
}

TEST(Notations, times_are_of_chrono) {
    using namespace std::chrono_literals;
    const auto is_late = [](auto day) { return day.time_since_epoch().count() >= 19782; };
    EXPECT_TRUE(says(
        vppart::check(seeded(), vppart::drawn::date("day"), [&](auto day) { return !is_late(day); })
            .message(),
        "2024-02-29"));
    EXPECT_EQ(
        least_of(vppart::drawn::duration("wait", 0ms, 1h), [](auto wait) { return wait > 90s; }),
        90001ms);
    EXPECT_EQ(least_of(vppart::drawn::time_of_day<std::chrono::seconds>("at"),
                       [](auto at) { return at > 12h; }),
              12h + 1s);
    const auto moment = least_of(vppart::drawn::date_time("at"),
                                 [](auto at) { return at.time_since_epoch() > 24h * 20000; });
    EXPECT_EQ(moment.time_since_epoch(), 24h * 20000 + std::chrono::system_clock::duration(1));
}

TEST(Notations, integers_go_past_64_bits) {
    EXPECT_EQ(least_of(vppart::drawn::big_integer("n", "0"),
                       [](const std::string &n) { return n.size() > 25; }),
              "1" + std::string(25, '0'));
    const __int128_t bound = -(__int128_t{1} << 100);
    EXPECT_TRUE(least_of(vppart::drawn::any<__int128_t>("n"), [&](auto n) { return n <= bound; }) ==
                bound);
}

TEST(Notations, selections_shrink_toward_the_given_order) {
    EXPECT_EQ(least_of(vppart::drawn::permutation("p", {10, 20, 30, 40}),
                       [](const auto &p) { return p[3] != 40; }),
              (std::vector{10, 20, 40, 30}));
    EXPECT_EQ(least_of(vppart::drawn::subset("s", {10, 20, 30, 40}, 2),
                       [](const auto &s) { return s.back() == 40; }),
              (std::vector{10, 40}));
}

TEST(Notations, alternatives_have_weights) {
    int rare = 0;
    const auto either = vppart::drawn::weighted("w", {9, 1}, vppart::drawn::just("common", 0),
                                                vppart::drawn::just("rare", 1));
    EXPECT_TRUE(vppart::check(seeded().strategy("random").max_tests(2000), either,
                              vppart::integer<int>("n"),
                              [&](int is_rare, int) { rare += is_rare; }));
    // Four standard errors of 2,000 draws at 0.1.
    EXPECT_NEAR(rare, 200, 54);
}

TEST(Notations, reals_may_be_non_finite_and_containers_hashed) {
    EXPECT_TRUE(
        std::isnan(least_of(vppart::real("x").non_finite(), [](double x) { return x != x; })));
    const auto digit = vppart::integer("d", 0, 9);
    const auto always = [](const auto &) { return true; };
    EXPECT_EQ(least_of(vppart::drawn::set<std::unordered_set>("s", digit, 2, 2), always),
              (std::unordered_set{0, 1}));
    EXPECT_EQ(least_of(vppart::drawn::map<std::unordered_map>("m", digit, digit, 1), always),
              (std::unordered_map<int, int>{{0, 0}}));
}

TEST(Inferred, enums_and_smart_pointers) {
    EXPECT_EQ(vppart::check(seeded(), [](Codec codec) { return codec != Codec::zstd; }).input(),
              std::tuple(Codec::zstd));
    EXPECT_EQ(*least_of(vppart::drawn::any<std::shared_ptr<const Codec>>("p"),
                        [](const auto &p) { return p && *p != Codec::none; }),
              Codec::gzip);
    const auto result = vppart::check(
        seeded(), [](const std::unique_ptr<Branching> &tree) { return height_of(tree) < 4; });
    EXPECT_EQ(height_of(std::get<0>(result.failures().at(0).input)), 4);
    EXPECT_TRUE(vppart::check(seeded().strategy("auto"), [](const std::unique_ptr<Branching> &) {})
                    .notices()
                    .empty());
}

TEST(Inferred, enumerators_need_not_be_small) {
    expect_inferred<Http>({Http::unknown, Http::ok, Http::moved, Http::not_found, Http::timeout});
    expect_inferred<Opcode>({Opcode::nop, Opcode::jump, Opcode::halt});
    expect_inferred<Right>({Right::read, Right::own});
    using Letter = Holder<int, void(int, int)>::Letter;
    expect_inferred<Letter>({Letter::a, Letter::beyond});
}

TEST(Inferred, an_enum_that_counts_in_thousands_has_a_notice) {
    EXPECT_TRUE(says(inferred_enumerators<Fault>().second.at(0), "enumerators of Fault"));
    const auto nested = vppart::check(seeded().strategy("hunt"), [](std::optional<Fault>) {});
    EXPECT_TRUE(says(nested.notices().at(0), "enumerators of Fault"));
}

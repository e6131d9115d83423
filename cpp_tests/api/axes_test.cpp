#include "support.hpp"

#include <cmath>
#include <set>

using namespace vppart;

namespace {

enum class Mode { fast, exact = 7 };

struct Opaque {
    const int weight;
};

template <class T>
void expect_whole_range() {
    using Limits = std::numeric_limits<T>;
    const auto axis = integer<T>("n");
    const auto all_fail = check(seeded(), axis, [](T) { return false; }).template extent<0>();
    EXPECT_EQ(std::pair(all_fail->lo, all_fail->hi), std::pair(Limits::min(), Limits::max()));
    const auto top_fails = check(seeded(), axis, [](T n) { return n <= Limits::max() / 2; });
    EXPECT_EQ(top_fails.input(), std::tuple<T>(Limits::max() / 2 + 1));
}

template <class Parameter, class Axis>
testing::AssertionResult misfits(Axis axis, const std::string &message) {
    const auto run = [&] { return check(axis, [](Parameter) {}); };
    return refuses(run, VPPART_INVALID_ARGUMENT, message);
}

template <class Axis>
std::string report_on(Axis axis) {
    return check(Options().max_shrink_calls(0), axis, [](const auto &) { return false; }).message();
}

TEST(Axes, TakeAnyFiniteRealOfTheParametersType) {
    EXPECT_TRUE(check(real("x"), [](double x) { return std::isfinite(x); }));
    EXPECT_EQ(check(seeded(), real("x"), [](float x) { return std::isfinite(x * 2); }).input(),
              std::tuple(2e38f));
    EXPECT_EQ(check(seeded(), real<float>("x"), [](auto x) { return x > -3; }).input(),
              std::tuple(-3.0f));
}

TEST(Axes, HaveTheirUpperBoundOnlyIfClosed) {
    const auto below = [](double x) { return x < 90; };
    EXPECT_TRUE(check(real("x", 1.0, 90.0), below));
    EXPECT_EQ(check(real("x", 1.0, 90.0).closed(), below).input(), std::tuple(90.0));
    EXPECT_EQ(check(log_real("x", 1.0, 90.0).closed(), below).input(), std::tuple(90.0));
}

TEST(Axes, JoinFlagsByTheirOwnBits) {
    const auto mode = flags_of("mode", {0x400, 0x2, 0x30});
    const auto result = check(seeded(), mode, [](int set) { return (set & 0x432) != 0x430; });
    EXPECT_EQ(result.input(), std::tuple(0x430));
    EXPECT_TRUE(says(result.message(), "mode = 1024 | 48  (needs 1024 | 48, and not 2)"));

    auto sets = generate(mode);
    sets.observe(0x32);
    EXPECT_EQ(std::distance(sets.begin(), sets.end()), 7);
    EXPECT_TRUE(refuses([&] { sets.observe(0x10); }, VPPART_INVALID_ARGUMENT, "no combination"));
    EXPECT_TRUE(misfits<int>(flags_of("mode", {1, 2, 3}), "no bit of its own"));
    EXPECT_TRUE(misfits<std::uint8_t>(mode, "1024 does not fit"));
}

TEST(Axes, CoverEveryIntegerWidth) {
    expect_whole_range<std::int8_t>();
    expect_whole_range<std::uint8_t>();
    expect_whole_range<std::int16_t>();
    expect_whole_range<std::uint16_t>();
    expect_whole_range<std::int32_t>();
    expect_whole_range<std::uint32_t>();
    expect_whole_range<std::int64_t>();
    expect_whole_range<std::uint64_t>();
    expect_whole_range<bool>();
}

TEST(Axes, AreRefusedIfTheyDoNotFitTheirParameter) {
    EXPECT_TRUE(misfits<std::int8_t>(integer("n", -128, 128), "axis \"n\": 128 does not fit"));
    EXPECT_TRUE(misfits<std::int8_t>(integer("n", -129, 127), "-129 does not fit"));
    EXPECT_TRUE(misfits<std::uint64_t>(integer("n", -1, 1), "(64-bit unsigned integer)"));
    EXPECT_TRUE(misfits<std::int64_t>(integer<std::uint64_t>("n"), "18446744073709551615"));
    EXPECT_TRUE(misfits<bool>(integer("n", 0, 2), "2 does not fit"));
    EXPECT_TRUE(misfits<float>(integer("n", 0, (1 << 24) + 1), "16777217 does not fit"));
    EXPECT_TRUE(misfits<float>(real("x", 0.0, 1e39), "does not fit a float"));
    EXPECT_TRUE(misfits<float>(choice("x", {0.5, 0.1}), "0.1 does not fit"));
    EXPECT_TRUE(misfits<std::uint8_t>(choice("n", {1, 256}), "256 does not fit"));
    EXPECT_TRUE(check(integer("", -128, 127), integer("", 0, 1 << 24), [](std::int8_t, float) {}));
}

TEST(Axes, AreRefusedIfTheirBoundsAreWrong) {
    EXPECT_TRUE(refuses([] { return integer("n", -1, 9u); }, VPPART_INVALID_ARGUMENT, "-1"));
    EXPECT_TRUE(misfits<int>(integer("n", 9, 1), "lo = 9"));
    EXPECT_TRUE(misfits<double>(real("x", 0, NAN), "NaN"));
    EXPECT_TRUE(misfits<double>(log_real("x", 0, 1), "lo > 0"));
    EXPECT_TRUE(misfits<int>(choice("n", std::vector<int>()), "0 categories"));
}

TEST(Axes, NeverGiveAFloatItsUpperBound) {
    // The probes and the explanation go to the very end of the range, where a double rounds up.
    EXPECT_TRUE(
        check(seeded().max_tests(20000), real("x", 0.0, 1.0), [](float x) { return x < 1; }));
    const auto everywhere = check(real("x", 0.0, 1.0), [](float) { return false; });
    EXPECT_EQ(everywhere.extent<0>()->hi, std::nextafter(1.0f, 0.0f));
    // Here half of all doubles would.
    for (const auto [x] : generate(seeded(), real<float>("x", 1 - 0x1p-24, 1.0)).take(100)) {
        EXPECT_LT(x, 1.0f);
    }
}

TEST(Axes, GiveNanOnlyIfAskedTo) {
    const auto is_number = [](double x) { return !std::isnan(x); };
    EXPECT_TRUE(check(seeded(), real("x", 0, 1), is_number));
    EXPECT_TRUE(
        says(check(seeded(), real("x", 0, 1).including({NAN}), is_number).message(), "NaN"));
    const auto wide = integer<long long>("n").including({123456789});
    EXPECT_FALSE(check(seeded(), wide, [](long long n) { return n != 123456789; }));
}

TEST(Choices, HoldAnyCopyableValues) {
    const std::set<std::string> words{"a", "bb", "ccc"};
    const Opaque opaques[] = {{1}, {5}};
    const auto result = check(
        choice("word", words), choice("mode", {Mode::fast, Mode::exact}), choice("opaque", opaques),
        choice("text", {"one", "three"}),
        [](const std::string &word, Mode mode, Opaque opaque, std::string text) {
            return word.size() < 2 || mode == Mode::fast || opaque.weight < 5 || text == "one";
        });
    for (const char *line :
         {"word = bb", "mode = Mode::exact", "opaque = choice 1", "text = three"}) {
        EXPECT_TRUE(says(result.message(), line));
    }
}

TEST(Choices, ShowAnyBytes) {
    using namespace std::string_literals;
    EXPECT_TRUE(says(report_on(choice("s", {"größe"})), "s = größe\n"));
    EXPECT_TRUE(says(report_on(choice("s", {"a\0\xff"s})), "s = a\\x00\\xff\n"));
    EXPECT_TRUE(says(report_on(choice("s", {std::string(9999, 'x')})), "x...\n"));
    EXPECT_TRUE(says(report_on(choice<const char *>("s", {nullptr})), "s = nullptr\n"));
    EXPECT_TRUE(says(report_on(choice<std::uint8_t>("s", {200})), "s = 200\n"));
}

} // namespace

// Drawn inputs that are spelled out: what they hold, and what they shrink to.
#include "support.hpp"

using namespace vppart;

namespace {

const auto digit = integer("digit", 0, 9);

struct Expression {
    int value;
    std::vector<Expression> terms;

    int depth() const {
        int deepest = 0;
        for (const Expression &term : terms) {
            deepest = std::max(deepest, term.depth());
        }
        return deepest + 1;
    }
};

// It can be neither copied, nor printed, nor made from nothing.
class Buffer {
public:
    explicit Buffer(int size) : size_(std::make_unique<int>(size)) {}
    int size() const { return *size_; }

private:
    std::unique_ptr<int> size_;
};

} // namespace

TEST(Drawn, inputs_and_axes_mix_in_any_order) {
    const auto result =
        check(seeded(), drawn::string("s", "ab\n"), integer("n", 0, 100).including({77}),
              drawn::vector("v", digit), boolean("b"),
              [](std::string_view s, std::size_t n, const std::vector<int> &v, bool) {
                  return s.find('\n') == s.npos || n < 42 || v.size() < 2;
              });
    EXPECT_EQ(result.input(), std::tuple(std::string("\n"), 42u, std::vector{0, 0}, false));
    EXPECT_TRUE(says(result.message(), "s = \"\\n\""));
    EXPECT_TRUE(says(result.message(), "v = {0, 0}"));
    EXPECT_FALSE(result.extent<0>());
    EXPECT_EQ(result.extent<1>().value().lo, 42u);
    EXPECT_FALSE(result.extent<3>().value().matters);
}

TEST(Drawn, containers_keep_to_their_sizes_even_while_shrinking) {
    const auto result =
        check(seeded(), drawn::set("set", digit, 3, 5), drawn::bytes("bytes", 1, 4),
              drawn::map("map", choice("key", {'a', 'b', 'c'}), real("x", 1.0, 2.0), 2),
              drawn::array<2>("array", flags_of("mode", {1, 4})),
              [](const auto &set, const auto &bytes, const auto &map, const auto &array) {
                  EXPECT_TRUE(set.size() >= 3 && set.size() <= 5 && map.size() >= 2);
                  EXPECT_TRUE(!bytes.empty() && bytes.size() <= 4);
                  return array[1] != 5;
              });
    ASSERT_EQ(result.failures().size(), 1u) << result;
    for (const char *line :
         {"set = {0, 1, 2}", "bytes = {0x00}", "map = {{'a', 1}, {'b', 1}}", "array = {0, 5}"}) {
        EXPECT_TRUE(says(result.message(), line));
    }
}

TEST(Drawn, alternatives_shrink_toward_the_first) {
    const auto result =
        check(seeded(), drawn::variant("v", digit, drawn::string("word"), digit),
              drawn::one_of("n", integer("small", 5, 9), integer<long>("large", 100, 200)),
              drawn::tuple("t", drawn::optional("a", digit), drawn::optional("b", digit)),
              [](const auto &v, long, const auto &t) { return v.index() < 2 || !std::get<1>(t); });
    const auto [v, n, t] = result.input().value();
    EXPECT_EQ(std::get<2>(v), 0);
    EXPECT_EQ(n, 5);
    EXPECT_TRUE(says(result.message(), "t = {nullopt, 0}"));
}

TEST(Drawn, mapped_filtered_and_dependent_inputs_shrink_within_their_rules) {
    const auto odd = integer("odd", 0, 1000).filter([](int n) { return n % 2 == 1; });
    const auto pair = drawn::composite("pair", [](auto &draw) {
        const int lo = draw(integer("lo", 0, 100));
        return std::pair(lo, draw(integer("hi", lo + 1, 200)));
    });
    const auto word = integer<std::size_t>("word", 1, 5).flat_map([](std::size_t size) {
        return drawn::string("letters", "xy", 2 * size, 2 * size);
    });
    const auto result = check(seeded(), odd.map([](int n) { return 10 * n; }), pair, word,
                              [](long n, std::pair<int, int> p, const std::string &s) {
                                  EXPECT_TRUE(n % 20 == 10 && p.first < p.second);
                                  return n < 100 || p.first < 3 || s.size() < 3;
                              });
    EXPECT_EQ(result.input(), std::tuple(110L, std::pair(3, 4), std::string("xxxx"))) << result;
}

TEST(Drawn, a_tree_shrinks_to_its_least_failing_depth) {
    const auto leaf = digit.map([](int n) { return Expression{n, {}}; });
    const auto tree = drawn::recursive("tree", leaf, [](const auto &subtree) {
        return drawn::object<Expression>("sum", digit, drawn::vector("terms", subtree, 1));
    });
    const auto result = check(seeded(), tree, [](const Expression &e) { return e.depth() < 3; });
    EXPECT_TRUE(says(result.message(), "Expression{0, {Expression{0, {Expression{0, {}}}}}}"));
}

TEST(Drawn, a_value_that_cannot_be_copied_or_printed_is_shown_by_its_draws) {
    const auto buffers = drawn::array<1>("b", drawn::object<Buffer>("one", integer("n", 0, 9999)));
    const auto result =
        check(seeded(), buffers, [](std::array<Buffer, 1> b) { return b[0].size() < 4242; });
    EXPECT_EQ(std::get<0>(result.failures().at(0).input)[0].size(), 4242);
    EXPECT_TRUE(says(result.message(), "4242"));
}

namespace {

auto check_numbers(const Options &options, const drawn::Input<int> &input) {
    return check(options, input, [](std::uint8_t n) { return n < 100; });
}

} // namespace

TEST(Drawn, a_failure_is_replayed_from_its_line) {
    const auto input = integer("n", 0, 255);
    const std::string line = check_numbers(seeded().name("p"), input).replay();
    const Variable replay("VPPART_REPLAY", line.substr(line.find('=') + 1));
    const auto again = check_numbers(Options("p").announce(false), input);
    EXPECT_EQ(again.input(), std::tuple(100));
    EXPECT_EQ(again.tests(), 1u);
}

TEST(Drawn, a_failure_while_drawing_has_no_input) {
    const auto result = check_numbers(
        seeded(), digit.map([](int n) { return n < 7 ? n : throw std::range_error("too large"); }));
    EXPECT_TRUE(says(result.cause(), "too large"));
    EXPECT_FALSE(result.passed() || result.input());
    EXPECT_TRUE(says(check_numbers(seeded(), integer("n", -1, 0)).cause(), "-1 does not fit"));
}

TEST(Drawn, what_cannot_be_drawn_is_an_error) {
    const auto run = [](const auto &input) {
        return [input] {
            return check_numbers(seeded(), input.map([](const auto &) {
                ADD_FAILURE() << "a function saw a value that is not valid";
                return 0;
            }));
        };
    };
    EXPECT_TRUE(
        refuses(run(digit.filter([](int) { return false; })), VPPART_TOO_MANY_REJECTIONS, ""));
    EXPECT_TRUE(refuses(run(drawn::string("s", 3, 2)), VPPART_INVALID_ARGUMENT, "least size is 3"));
    EXPECT_TRUE(refuses(run(drawn::string("s", "")), VPPART_INVALID_ARGUMENT, "alphabet is empty"));
    EXPECT_TRUE(refuses([] { return drawn::vector("v", integer("n", 2, 1)); },
                        VPPART_INVALID_ARGUMENT, "\"n\""));
}

TEST(Drawn, a_generator_gives_the_same_inputs_for_a_seed) {
    const auto even = digit.map([](int n) { return assume(n % 2 == 0), n; });
    auto tests = generate(seeded(), drawn::string("s"), even);
    auto again = generate(Options().seed(tests.seed()), drawn::string("s"), even);
    std::set<std::string> seen;
    for (const auto &test : tests.take(100)) {
        EXPECT_EQ(test, again.next());
        EXPECT_EQ(std::get<1>(test) % 2, 0);
        seen.insert(std::get<0>(test));
    }
    EXPECT_GT(seen.size(), 50u);
}

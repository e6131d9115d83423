// Large inputs, draws without a config, and recursions and loops that the user has written.
#include "support.hpp"

#include <unistd.h>

#include <climits>
#include <filesystem>

using namespace vppart;

namespace {

Options under_auto() {
    return Options("sizes").strategy("auto").repeatable(true).announce(false);
}

template <class Part>
std::vector<typename Part::value_type> frozen_values(const Part &input) {
    std::vector<typename Part::value_type> values;
    auto tests = generate(seeded().strategy("hunt"), input);
    for (const auto &test : tests.take(60)) {
        values.push_back(std::get<0>(test));
    }
    return values;
}

// A number, so that the tests of all kinds of axis share their templates.
template <class Axis>
std::pair<drawn::Input<double>, drawn::Input<double>> direct_and_kept(const Axis &axis) {
    using Kept = drawn::Input<typename Axis::value_type>;
    const auto once = [](auto part) {
        return drawn::composite("c", [=](auto &draw) { return static_cast<double>(draw(part)); });
    };
    return {once(axis), once(Kept(axis))};
}

// The size of a tree. `children` has how many each kind of node has.
struct Trees {
    enum Pick { by_choice, by_integer, by_boolean };

    std::vector<int> children;
    Pick pick;
    bool is_nested;

    drawn::Input<int> input() const { return drawn::composite("size", *this); }

    int operator()(detail::Draw &draw) const {
        int count = pick == by_choice    ? draw(choice("kind", children))
                    : pick == by_integer ? children.at(draw(integer<unsigned>("kind", 0, 3)))
                                         : children.at(draw(boolean("kind")));
        int size = 1;
        for (; count > 0; --count) {
            size += is_nested ? draw(input()) : (*this)(draw);
        }
        return size;
    }
};

auto check_size(const Options &options, const drawn::Input<int> &input, int limit) {
    return check(options, input, [limit](int size) { return size < limit; });
}

using Bytes = std::vector<std::uint8_t>;

auto check_dark(const Options &options, const drawn::Input<Bytes> &image) {
    return check(options, image, [](const Bytes &data) { return data[data.size() / 3] < 10; });
}

} // namespace

TEST(Sizes, a_direct_draw_gives_what_a_config_gives) {
    for (const auto &[direct, kept] : {
             direct_and_kept(integer("n", -1000, 1000)),
             direct_and_kept(integer("n", 0, 1000).including({77})),
             direct_and_kept(integer<std::uint8_t>("n")),
             direct_and_kept(real("x")),
             direct_and_kept(real("x", -1.0, 1e6)),
             direct_and_kept(real("x", 0.0, 1.0).closed()),
             direct_and_kept(log_real("x", 1.0, 1e6)),
             direct_and_kept(choice("c", {5, 5, 7})),
             direct_and_kept(choice("c", {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})),
             direct_and_kept(choice("c", {'\0', '\xff', 'a'})),
         }) {
        EXPECT_EQ(frozen_values(direct), frozen_values(kept));
    }
}

TEST(Sizes, a_wrong_axis_within_a_composite_is_named) {
    const auto cause = [](auto axis) {
        const auto once = [=](auto &draw) { return static_cast<int>(draw(axis)); };
        return check_size(seeded(), drawn::composite("c", once), 10).cause();
    };
    EXPECT_TRUE(says(cause(integer("n", 2, 1)), "axis \"n\" has lo = 2"));
    EXPECT_TRUE(says(cause(integer("\xff", 1, 2)), "UTF-8"));
    EXPECT_TRUE(says(cause(real("x", -1.0, -2.0)), "lo must not exceed hi"));
    EXPECT_TRUE(says(cause(real("x", -HUGE_VAL, HUGE_VAL)), "both must be finite"));
    EXPECT_TRUE(says(cause(choice("k", std::vector<int>())), "axis \"k\" has 0 categories"));
}

TEST(Sizes, a_list_in_bulk_is_the_list_of_the_loop_under_a_frozen_strategy) {
    const auto byte = integer<std::uint8_t>("n");
    const auto loop = frozen_values(drawn::vector("v", drawn::Input<std::uint8_t>(byte)));
    EXPECT_EQ(frozen_values(drawn::vector("v", byte)), loop);
    EXPECT_EQ(frozen_values(drawn::vector("v", drawn::any<std::uint8_t>("n"))), loop);
}

TEST(Sizes, an_image_is_shrunk_stored_and_replayed) {
    constexpr std::size_t size = 512 * 512 * 4;
    Bytes least(size);
    least[size / 3] = 10;
    const std::string folder = testing::TempDir() + "vppart-image-" + std::to_string(getpid());
    for (const auto &image : {drawn::bytes("image", size, size),
                              drawn::vector("image", integer<std::uint8_t>("x"), size, size)}) {
        const auto result = check_dark(under_auto().failure_folder(folder), image);
        EXPECT_TRUE(result.input() == std::tuple(least)) << result;
        EXPECT_LT(result.message().size(), 2000u);
        const auto stored =
            check_dark(under_auto().failure_folder(folder).max_shrink_calls(0), image);
        std::filesystem::remove_all(folder);
        const std::string line = result.replay();
        const Variable replay("VPPART_REPLAY", line.substr(line.find('=') + 1));
        for (const auto &again : {stored, check_dark(under_auto(), image)}) {
            EXPECT_TRUE(again.tests() == 1 && again.input() == result.input()) << again;
        }
    }
}

TEST(Sizes, past_the_limits_the_error_names_the_input) {
    const auto byte = drawn::any<std::uint8_t>("x");
    for (const auto &input :
         {drawn::bytes("vast", 1u << 31), drawn::vector("vast", byte, 1u << 28)}) {
        EXPECT_TRUE(refuses([&] { return check_dark(under_auto(), input); },
                            VPPART_INVALID_ARGUMENT, "input \"vast\""));
    }
}

TEST(Sizes, an_array_is_not_made_from_a_test_that_was_given_up) {
    const auto odd = integer("n", 0, 99).filter([](int n) { return n % 2 == 1; });
    const auto sum =
        drawn::tuple("t", odd, drawn::array<3>("a", integer("x", 1, 9))).map([](const auto &t) {
            return std::get<1>(t)[0] + std::get<1>(t)[2];
        });
    EXPECT_EQ(check_size(under_auto(), sum, 2).input(), std::tuple(2));
}

TEST(Sizes, printing_stops_at_its_limit) {
    const std::pair value(std::vector<int>(1000, 7), std::string(1000, 'a'));
    detail::Printer whole, start;
    start.limit = 100;
    ASSERT_TRUE(whole.print(value) && start.print(value));
    EXPECT_EQ(start.text.substr(0, 100), whole.text.substr(0, 100));
    EXPECT_LT(start.text.size(), 120u);
}

TEST(Sizes, a_recursion_of_the_users_ends_whichever_way_is_out) {
    for (const auto pick : {Trees::by_choice, Trees::by_integer, Trees::by_boolean}) {
        auto children = pick == Trees::by_boolean ? std::vector{0, 2} : std::vector{0, 0, 1, 2};
        for (const bool is_nested : {false, false, true, true}) {
            std::reverse(children.begin(), children.end());
            SCOPED_TRACE(testing::Message() << pick << ' ' << children[0] << ' ' << is_nested);
            const auto sizes = Trees{children, pick, is_nested}.input();
            EXPECT_EQ(check_size(under_auto().max_tests(20), sizes, INT_MAX).tests(), 20u);
            const auto [shrunk] = check_size(under_auto(), sizes, 6).input().value();
            EXPECT_LE(shrunk, 7);
        }
    }
}

TEST(Sizes, a_loop_that_draws_again_ends_even_while_shrinking) {
    const auto transfer = drawn::composite("transfer", [](auto &draw) {
        const int source = draw(integer("account", 0, 9));
        int target = source;
        while (target == source) {
            target = draw(integer("account", 0, 9));
        }
        return 10 * source + target;
    });
    EXPECT_EQ(check_size(under_auto(), transfer, 50).input(), std::tuple(50));
}

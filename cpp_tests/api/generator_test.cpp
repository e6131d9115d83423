#include "support.hpp"

#include <set>

using namespace vppart;

namespace {

const Domain domain(integer("n", -100, 100), real("x", 0.0, 1.0));

template <class Range>
auto all_of(Range &&range) {
    return std::vector(range.begin(), range.end());
}

TEST(Generator, GivesTheTestsOfTheCInterface) {
    vppart_config *config = vppart_config_new();
    vppart_gen *plain = nullptr;
    ASSERT_FALSE(vppart_config_add_int(config, "n", -100, 100) ||
                 vppart_config_add_real(config, "x", 0, 1) || vppart_config_set_seed(config, 1) ||
                 vppart_config_set_strategy(config, VPPART_STRATEGY_VPP) ||
                 vppart_config_set_candidates(config, 4) || vppart_config_set_fanout(config, 2) ||
                 vppart_config_set_leaf_capacity(config, 5) ||
                 vppart_config_set_wrap_around(config, true) ||
                 vppart_config_set_probes(config, true) || vppart_config_set_shard(config, 1, 2) ||
                 vppart_gen_new(config, &plain));
    auto options = seeded().strategy("vpp").candidates(4).fanout(2).leaf_capacity(5);
    options.wrap_around(true).probes(true).shard(1, 2);

    int count = 0;
    for (const auto [n, x] : generate(options, domain).take(500)) {
        double test[2];
        EXPECT_EQ(vppart_gen_next(plain, test, 2), VPPART_OK);
        EXPECT_TRUE(n == test[0] && x == test[1]);
        ++count;
    }
    EXPECT_EQ(count, 500);
    vppart_gen_free(plain);
    vppart_config_free(config);
}

TEST(Generator, EndsWithAFiniteDomainLessWhatWasObserved) {
    auto generator = generate(boolean("flag"), choice<std::string>("word", {"a", "b"}));
    generator.observe(true, "a");
    const auto tests = all_of(generator);
    using Tests = std::multiset<std::tuple<bool, std::string>>;
    EXPECT_EQ(Tests(tests.begin(), tests.end()), (Tests{{false, "a"}, {false, "b"}, {true, "b"}}));
    EXPECT_FALSE(generator.next());
    EXPECT_TRUE(refuses([&] { generator.observe(true, "c"); }, VPPART_INVALID_ARGUMENT, "word"));
}

TEST(Generator, LosesNoTestBetweenLoops) {
    const auto whole = all_of(generate(seeded(), domain).take(5));
    auto generator = generate(seeded(), domain);
    EXPECT_TRUE(all_of(generator.take(0)).empty());
    EXPECT_EQ(all_of(generator.take(3)).back(), whole[2]);
    EXPECT_EQ(*generator.begin(), whole[3]);
    EXPECT_EQ(generator.next(), whole[4]);
}

TEST(Generator, KeepsItsFilterWhenMoved) {
    std::optional first = generate(domain.where([](int n, double) { return n > 90; }));
    auto second = std::move(*first);
    first.reset();
    for (const auto &test : second.take(50)) {
        EXPECT_GT(std::get<0>(test), 90);
    }
}

TEST(Generator, GoesOnFromWhereItWasSaved) {
    auto saved = generate(domain), loaded = generate(domain);
    all_of(saved.take(20));
    loaded.load(saved.save());
    EXPECT_TRUE(refuses([&] { loaded.load({}); }, VPPART_BAD_DATA, "not a saved generator"));
    EXPECT_EQ(loaded.seed(), saved.seed());
    EXPECT_EQ(all_of(loaded.take(20)), all_of(saved.take(20)));
}

TEST(Generator, ThrowsWhatTheLibraryRefuses) {
    const auto draw = [](Options options) {
        return [=] { return all_of(generate(options, domain).take(9)); };
    };
    EXPECT_TRUE(refuses(draw(Options().strategy("best")), VPPART_INVALID_ARGUMENT, "best"));
    EXPECT_TRUE(refuses(draw(Options().fanout(1)), VPPART_INVALID_ARGUMENT, "fanout is 1"));
    EXPECT_TRUE(refuses(draw(Options().capacity(8).fixed_capacity(true)), VPPART_FULL, "capacity"));
}

double gap(const std::string &a, const std::string &b) {
    return std::abs(std::stod(a) - std::stod(b));
}

TEST(Picker, PicksAndOrdersTheFarthestFirst) {
    Picker<std::string> picker(gap);
    picker.observe("0");
    const std::string &first = picker.pick({"1", "100", "50"});
    EXPECT_EQ(picker.pick({"99", "40", "2"}), "40");
    EXPECT_EQ(picker.order({"41", "70", "20"}), (std::vector<std::string>{"70", "20", "41"}));
    EXPECT_EQ(first, "100");
}

TEST(Picker, OutlivesADistanceThatFails) {
    Picker<std::string> picker(gap);
    picker.observe("0");
    EXPECT_THROW(picker.pick({"1", "one"}), std::invalid_argument);
    EXPECT_TRUE(refuses([&] { picker.pick({"1", "nan"}); }, VPPART_CALLBACK_ERROR, "NaN"));
    EXPECT_EQ(picker.pick({"1", "2"}), "2");
}

} // namespace

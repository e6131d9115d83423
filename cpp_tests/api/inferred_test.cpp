// Inputs that are inferred from types, and how values are printed.
#include "support.hpp"

#include <deque>

namespace {

enum class Colour { red, green };

struct Order {
    std::string item;
    std::optional<short> count;
    Colour colour;
    std::vector<Order> parts;
};

template <class T>
struct Box {
    T held;
};

struct Money {
    int cents;
};

std::ostream &operator<<(std::ostream &out, const Money &money) {
    return out << money.cents << " cents";
}

template <class T>
std::string printed(const T &value) {
    vppart::detail::Printer printer;
    return printer.print(value) ? printer.text : "?";
}

} // namespace

template <>
struct vppart::drawn::Arbitrary<Colour> {
    static auto input() { return choice("colour", {Colour::red, Colour::green}); }
};

using namespace vppart;

TEST(Inferred, numbers_are_axes_and_the_rest_is_drawn) {
    const auto result = check(seeded(), [](std::uint8_t n, std::string_view s, float, bool) {
        return n < 200 || std::count(s.begin(), s.end(), 'a') < 2;
    });
    EXPECT_EQ(result.input(), std::tuple(200, std::string("aa"), 0.0f, false));
    EXPECT_EQ(result.extent<0>().value().hi, 255);
    EXPECT_TRUE(says(result.message(), "x1 = \"aa\""));
}

TEST(Inferred, an_aggregate_may_hold_itself_and_a_type_with_an_Arbitrary) {
    const auto result = check(seeded(), [](const Order &order) {
        return order.parts.empty() || order.parts[0].colour == Colour::red;
    });
    EXPECT_TRUE(says(result.message(), R"(Order{"", nullopt, Colour::red, )"
                                       R"({Order{"", nullopt, Colour::green, {}}}})"));
}

TEST(Inferred, containers_nest) {
    using Value = std::variant<std::monostate, std::array<bool, 2>, std::deque<double>>;
    using Input = std::pair<std::map<int, Value>, std::set<unsigned>>;
    const auto result = check(seeded(), [](const Input &input) {
        const auto &[map, set] = input;
        return map.empty() || map.begin()->second.index() != 1 || set.size() < 2;
    });
    EXPECT_TRUE(
        says(result.message(), "x0 = {{{0, variant{in_place_index<1>, {false, false}}}}, {0, 1}}"));
}

TEST(Printing, text_is_a_literal_of_printable_ASCII) {
    using namespace std::string_literals;
    EXPECT_EQ(printed("a\"'\\\n\t\0z\0001\x7f"s), R"("a\"'\\\n\t\x00z\0001\x7f")");
    EXPECT_EQ(printed("\u00e9\u200b\U0001f600"s), R"("\u00e9\u200b\U0001f600")");
    EXPECT_EQ(printed("\xc0\x80 \xed\xa0\x80 \xe2\x82"s), R"("\xc0\x80 \xed\xa0\x80 \xe2\x82")");
    EXPECT_EQ(printed(std::tuple('\'', "x", std::byte{255})), R"({'\'', "x", 0xff})");
}

TEST(Printing, an_operator_comes_before_the_fields) {
    EXPECT_EQ(printed(Box<std::vector<Money>>{{{5}}}), "Box{{5 cents}}");
    EXPECT_EQ(printed(std::make_unique<double>(0.1)), "&0.1");
    EXPECT_EQ(printed(std::vector{true}), "{true}");
}

TEST(Printing, what_cannot_be_taken_apart_is_left_to_the_engine) {
    struct WithArray {
        int values[3];
    };
    struct WithBase : Box<int> {
        int more;
    };
    struct WithUnion {
        int tag;
        union {
            int n;
            float x;
        };
    };
    struct Ring {
        std::shared_ptr<Ring> next;
    } ring;
    ring.next = std::shared_ptr<Ring>(std::shared_ptr<Ring>(), &ring);
    EXPECT_EQ(printed(WithArray{}) + printed(WithBase{}) + printed(WithUnion{}), "???");
    EXPECT_EQ(printed(ring) + printed(&ring), "??");
}

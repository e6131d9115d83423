// Prints a fingerprint of each kind of drawn input. No release may change a line of them.
#include <vppart/drawn.hpp>
#include <vppart/flags.hpp>

#include <cinttypes>
#include <cstdio>

using namespace vppart;

namespace {

struct Line {
    std::string item;
    std::optional<short> count;
};

// FNV-1a, of values and of the sizes of containers.
class Hash {
public:
    std::uint64_t value = 0xCBF29CE484222325;

    template <class T>
    void add(const T &part) {
        if constexpr (std::is_floating_point_v<T>) {
            add(detail::with_bits_of<std::uint64_t>(double{part}));
        } else if constexpr (std::is_same_v<T, char>) {
            add(static_cast<unsigned char>(part));
        } else if constexpr (std::is_integral_v<T>) {
            for (int shift = 0; shift < 64; shift += 8) {
                value =
                    (value ^ (static_cast<std::uint64_t>(part) >> shift & 0xFF)) * 0x100000001B3;
            }
        } else {
            add(part.size());
            for (const auto &element : part) {
                add(element);
            }
        }
    }

    template <class... Parts>
    void add(const std::tuple<Parts...> &parts) {
        std::apply([this](const auto &...part) { (this->add(part), ...); }, parts);
    }

    template <class Key, class Value>
    void add(const std::pair<Key, Value> &entry) {
        add(std::tie(entry.first, entry.second));
    }

    template <class... Alternatives>
    void add(const std::variant<Alternatives...> &any) {
        add(any.index());
        std::visit([this](const auto &part) { this->add(part); }, any);
    }

    template <class T>
    void add(const std::optional<T> &part) {
        add(part.has_value());
        if (part) {
            add(*part);
        }
    }

    void add(const Line &line) { add(std::tie(line.item, line.count)); }

    void add(const drawn::Program<std::vector<int>> &program) {
        std::vector<int> log;
        static_cast<void>(program.run(log));
        add(log);
    }
};

template <class... Inputs>
void print(const char *name, const Inputs &...inputs) {
    Hash hash;
    int count = 0;
    auto tests = generate(Options().seed(42), inputs...);
    for (const auto &test : tests.take(300)) {
        hash.add(test);
        ++count;
    }
    std::printf("%s %d %016" PRIx64 "\n", name, count, hash.value);
}

} // namespace

int main() {
    using Log = std::vector<int>;
    const auto digit = integer("digit", 0, 9);
    const auto odd = digit.filter([](int n) { return n % 2 == 1; });
    const auto above = [](int lo) { return integer("n", lo, 1'000'000); };
    const auto sum = [](const Log &terms) { return terms.empty() ? -1 : terms[0] + terms.back(); };

    print("axes", drawn::tuple("t", real("x", 0.0, 1.0), real<float>("y"), boolean("b"),
                               choice("c", {3, 5, 7}), flags_of("f", {1, 4})));
    print("strings", drawn::string("s"), drawn::string("word", "abc", 1, 9), drawn::bytes("b"));
    print("containers", drawn::vector("v", digit), drawn::set("s", digit, 2),
          drawn::map("m", digit, drawn::optional("o", odd)), drawn::array<2>("a", digit));
    print("alternatives", drawn::variant("v", digit, real("x")),
          drawn::one_of("o", digit, above(10)));
    print("dependent", digit.flat_map(above),
          drawn::composite("c", [=](auto &draw) { return draw(above(draw(digit))); }));
    print("tree",
          drawn::recursive("t", digit,
                           [=](const auto &tree) { return drawn::vector("terms", tree).map(sum); }),
          above(0));
    print("program",
          drawn::program("p",
                         drawn::command<Log>(
                             "push", [](Log &log, int n) { log.push_back(n); }, digit),
                         drawn::command<Log>("mark", [](Log &log) { log.push_back(-1); })));
    print("inferred",
          drawn::any<std::tuple<std::vector<Line>, std::map<std::uint8_t, double>,
                                std::variant<bool, std::int64_t>, std::vector<std::uint8_t>>>("x"));
}

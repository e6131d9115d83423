// Tests without a property: draw them and do with them what you will.
#pragma once

#include <iterator>
#include <optional>

#include "domain.hpp"
#include "judge.hpp"

namespace vppart {
namespace detail {

// Draws a test only on stepping to it, so a loop that stops early loses none.
template <class Tests>
class TestIterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = typename Tests::Test;
    using difference_type = std::ptrdiff_t;
    using pointer = const value_type *;
    using reference = value_type;

    TestIterator() = default;
    TestIterator(Tests &tests, std::uint64_t count) : tests_(&tests), remaining_(count) { ++*this; }

    reference operator*() const { return *test_; }
    pointer operator->() const { return &*test_; }

    TestIterator &operator++() {
        if (remaining_ == 0) {
            test_.reset();
        } else {
            --remaining_;
            test_ = tests_->next();
        }
        return *this;
    }

    TestIterator operator++(int) {
        TestIterator before = *this;
        ++*this;
        return before;
    }

    bool operator==(const TestIterator &other) const { return !test_ == !other.test_; }
    bool operator!=(const TestIterator &other) const { return !(*this == other); }

private:
    Tests *tests_ = nullptr;
    std::uint64_t remaining_ = 0;
    std::optional<value_type> test_;
};

// `Held` is a reference to a generator, or the generator itself if that was a temporary.
template <class Held>
struct Taken {
    using Iterator = TestIterator<std::remove_reference_t<Held>>;

    Iterator begin() { return {generator, count}; }
    Iterator end() { return {}; }

    Held generator;
    std::uint64_t count;
};

} // namespace detail

// A range of tests, each a tuple. It ends only when a finite domain is exhausted.
template <class... Axes>
class Generator {
public:
    using Test = std::tuple<typename Axes::value_type...>;

    Generator(const Options &options, Domain<Axes...> domain)
        : config_(
              std::make_unique<Config>(options, std::move(domain), static_cast<Test *>(nullptr))) {
        if constexpr (Config::has_draws) {
            vppart_runner *made = nullptr;
            config_->require(vppart_runner_new_endless(config_->get(), &made));
            runner_.reset(made);
        } else {
            vppart_gen *made = nullptr;
            config_->require(vppart_gen_new(config_->get(), &made));
            handle_.reset(made);
        }
    }

    // The next test, recorded as executed, or nothing once all have run.
    std::optional<Test> next() {
        if constexpr (Config::has_draws) {
            return next_draws();
        } else {
            return next_values();
        }
    }

    detail::TestIterator<Generator> begin() { return take(UINT64_MAX).begin(); }
    detail::TestIterator<Generator> end() { return {}; }

    // A range of the next `count` tests.
    detail::Taken<Generator &> take(std::uint64_t count) & { return {*this, count}; }
    detail::Taken<Generator> take(std::uint64_t count) && { return {std::move(*this), count}; }

    // Records a test that ran elsewhere, so that later ones keep away from it.
    void observe(const typename Axes::value_type &...test) {
        const auto values = config_->encode(test...);
        config_->require(vppart_gen_observe_values(only_of_axes(), values.data(), values.size()));
    }

    // The seed, whether it was set or came from the operating system.
    std::uint64_t seed() const {
        std::uint64_t value = 0;
        detail::require(runner_ ? vppart_runner_seed(runner_.get(), &value)
                                : vppart_gen_seed(handle_.get(), &value));
        return value;
    }

    std::vector<std::uint8_t> save() const {
        std::size_t size = 0;
        detail::require(vppart_gen_save(only_of_axes(), nullptr, 0, &size));
        std::vector<std::uint8_t> bytes(size);
        detail::require(vppart_gen_save(only_of_axes(), bytes.data(), bytes.size(), &size));
        return bytes;
    }

    // Goes on where a saved generator of the same domain stopped. If it throws, nothing changes.
    void load(const std::vector<std::uint8_t> &bytes) {
        only_of_axes();
        const std::uint8_t nothing = 0;
        vppart_gen *loaded = nullptr;
        config_->require(vppart_gen_load(config_->get(), bytes.empty() ? &nothing : bytes.data(),
                                         bytes.size(), &loaded));
        handle_.reset(loaded);
    }

private:
    using Config = detail::Config<Axes...>;

    std::optional<Test> next_values() {
        typename Config::Values values;
        const vppart_status status =
            vppart_gen_next_values(handle_.get(), values.data(), values.size());
        if (status == VPPART_EXHAUSTED) {
            return std::nullopt;
        }
        config_->require(status);
        return config_->decode(values.data());
    }

    std::optional<Test> next_draws() {
        vppart_case *test = nullptr;
        for (vppart_status status;
             (status = vppart_runner_ask_case(runner_.get(), &test)) != VPPART_EXHAUSTED;) {
            detail::require(status);
            detail::Relay relay;
            std::optional<Test> input;
            const bool returned = relay.guard(false, [&] {
                input = detail::unless_discarded(
                    [&] { return config_->read(test, vppart_case_values(test)); });
                return true;
            });
            detail::require(vppart_runner_tell_case(runner_.get(), test,
                                                    input ? VPPART_PASSED : VPPART_DISCARDED));
            relay.require(returned ? VPPART_OK : VPPART_CALLBACK_ERROR);
            if (input) {
                return input;
            }
        }
        return std::nullopt;
    }

    vppart_gen *only_of_axes() const {
        static_assert(!Config::has_draws, "observe, save and load take only axes");
        return handle_.get();
    }

    std::unique_ptr<Config> config_;
    detail::Handle<vppart_gen> handle_{nullptr, vppart_gen_free};
    // In its place, if any input is drawn.
    detail::Handle<vppart_runner> runner_{nullptr, vppart_runner_free};
};

namespace detail {

template <class First, class... Rest>
auto generate_of(const First &first, const Rest &...rest) {
    if constexpr (std::is_convertible_v<const First &, Options>) {
        return Generator(Options(first), domain_of(rest...));
    } else {
        return Generator(Options(), domain_of(first, rest...));
    }
}

} // namespace detail

// generate([options,] inputs...) makes a Generator:
//
//     for (auto [n, x] : generate(integer("n", 0, 99), real("x", 0.0, 1.0)).take(1000))
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
[[nodiscard]] auto generate(Arguments &&...arguments) {
    return detail::generate_of(arguments...);
}

} // namespace vppart

// Catch2's assertions within a property.
#pragma once

#if !defined(TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED) &&                                    \
    !defined(CATCH_AMALGAMATED_HPP_INCLUDED)
#include <catch2/catch_version_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/interfaces/catch_interfaces_capture.hpp>
#include <catch2/interfaces/catch_interfaces_exception.hpp>
#include <catch2/interfaces/catch_interfaces_registry_hub.hpp>
#include <catch2/internal/catch_context.hpp>
#include <catch2/matchers/internal/catch_matchers_impl.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
#endif

#include <atomic>
#include <iostream>
#include <sstream>

#include "../own_text.hpp"
#include "section.hpp"

namespace vppart::detail::catch2 {

// Catch2 is not safe to call from several threads at once.
class Lock {
public:
    Lock() : lock_(mutex_) {}

private:
    static inline std::recursive_mutex mutex_;
    std::lock_guard<std::recursive_mutex> lock_;
};

// Set by the listener, which only Catch2 3 has.
inline std::atomic<bool> is_known_to_run_a_test{false};

// Whether Catch2 would count an assertion that does not hold.
inline bool can_fail(const Catch::AssertionInfo &info) {
    return !(info.resultDisposition & Catch::ResultDisposition::SuppressFail);
}

inline bool is_fatal(const Catch::AssertionInfo &info) {
    return info.resultDisposition & Catch::ResultDisposition::Normal;
}

// This and the next two return whether the assertion has failed a property, and is dealt with.
inline bool failed(const Catch::AssertionInfo &info, const std::string &outcome) {
    const auto text = std::string(info.macroName) + "( " + std::string(info.capturedExpression) +
                      " ) failed\n  " + outcome;
    const auto line = static_cast<long>(info.lineInfo.line);
    return can_fail(info) &&
           Assertions::fail("Catch2", info.lineInfo.file, line, is_fatal(info), text);
}

inline bool failed(const Catch::AssertionInfo &info, const Catch::ITransientExpression &expression,
                   const std::string &context) {
    const bool negated = info.resultDisposition & Catch::ResultDisposition::FalseTest;
    if (expression.getResult() != negated) {
        return false;
    }
    const Lock lock;
    std::ostringstream text;
    expression.streamReconstructedExpression(text << "with expansion: ");
    return failed(info, text.str() + context);
}

inline bool failed(const Catch::AssertionInfo &info, Catch::ResultWas::OfType type,
                   const std::string &message) {
    return (type & Catch::ResultWas::FailureBit) && failed(info, message);
}

inline bool skipped([[maybe_unused]] Catch::ResultWas::OfType type) {
#if CATCH_VERSION_MAJOR * 100 + CATCH_VERSION_MINOR >= 303
    return type == Catch::ResultWas::ExplicitSkip && Assertions::skip();
#else
    return false;
#endif
}

} // namespace vppart::detail::catch2

#include "catch2_messages.hpp"

// What receives Catch2's results changes with nearly every release. For two that no longer change,
// standing in for it hears the whole program. Elsewhere the macros are made to tell us, and a
// listener hears the rest.
#if !defined(VPPART_CATCH2_BY_MACROS) &&                                                           \
    (CATCH_VERSION_MAJOR * 100 + CATCH_VERSION_MINOR == 213 ||                                     \
     (CATCH_VERSION_MAJOR == 3 && CATCH_VERSION_MINOR == 7 && CATCH_VERSION_PATCH == 1))
#include "catch2_capture.hpp"
#else
#include "catch2_handler.hpp"
#endif

#if CATCH_VERSION_MAJOR > 2
#include "catch2_listener.hpp"
#endif

namespace vppart::detail {

class Catch2 final : public Framework {
public:
    Catch2() : Framework("Catch2") {}

    std::string test_name() const override {
        Catch::IResultCapture *run = Catch::getCurrentMutableContext().getResultCapture();
        return run && catch2::fits_the_run() ? run->getCurrentTestName() : "";
    }

    // After the last test, Catch2 still points to the run that it has destroyed.
    bool can_be_asked() const override { return catch2::is_known_to_run_a_test; }

    void divert(const CheckState &) override { catch2::divert(); }
    void restore() override { catch2::restore(); }

    void around(Action<void> test) override {
        if (!catch2::fits_the_run() && Assertions::are_isolated()) {
            Assertions::fail(name(), __FILE__, __LINE__, false,
                             "Catch2's assertions would be lost under isolation. Define "
                             "CATCH_CONFIG_ENABLE_BENCHMARKING in all files or in none.");
        }
        catch2::Messages::around(test);
    }

    void conclude(const Report &report, Site site) override {
        std::string text = site.file ? site.file + (":" + std::to_string(site.line)) + ": " : "";
        text += report.message();
        // Catch2 wraps its messages at 80 columns, and a wrapped line cannot be pasted.
        constexpr std::size_t surely_unwrapped = 70;
        const std::string opening = "  VPPART_REPLAY=";
        std::string apart;
        for (auto at = text.find(opening); at != std::string::npos;
             at = text.find(opening, at + 1)) {
            const std::size_t size = text.find('\n', at) - at - 2;
            if (size > surely_unwrapped) {
                apart += text.substr(at + 2, size) + "\n\n";
                text.replace(at + 2, size, "the variable below");
            }
        }
#ifdef CATCH_CONFIG_PREFIX_ALL
        CATCH_INFO(text);
        CATCH_CHECK(report.passed());
#else
        INFO(text);
        CHECK(report.passed());
#endif
        std::cout << apart;
    }
};

inline Catch2 catch2_framework;

namespace own_printing {

// Only a specialised StringMaker has a `convert` that is no template, and so has an address.
// Catch2's own for ranges does not compile for one that cannot be read when const.
template <class T, class = decltype(&Catch::StringMaker<T>::convert),
          class = std::enable_if_t<!Catch::is_range<T>::value || has<Elements, T>>>
std::string text_by(Catch2Tag, const T &value) {
    const catch2::Lock lock;
    return Catch::StringMaker<T>::convert(value);
}

} // namespace own_printing
} // namespace vppart::detail

#include "catch2_sections.hpp"

// Makes Catch2's macros, from here on in this file, tell a property of their failures. It is part
// of catch2.hpp, for the releases whose IResultCapture is not known.
#pragma once

namespace vppart::detail::catch2 {

inline void divert() {}
inline void restore() {}
inline bool fits_the_run() {
    return true;
}

// These end a property, and are known by their names.
struct TestFailureException {};
struct TestSkipException {};

} // namespace vppart::detail::catch2

namespace Catch {

class VppartAssertionHandler : public AssertionHandler {
    using Lock = vppart::detail::catch2::Lock;
    using Messages = vppart::detail::catch2::Messages;

public:
    VppartAssertionHandler(StringRef macro, const SourceLineInfo &place, StringRef expression,
                           ResultDisposition::Flags disposition)
        : AssertionHandler((Lock(), macro), place, expression, disposition), info_{macro, place,
                                                                                   expression,
                                                                                   disposition} {}

    template <class T>
    void handleExpr(const ExprLhs<T> &value) {
        handleExpr(value.makeUnaryExpr());
    }

    void handleExpr(const ITransientExpression &expression) {
        const Lock lock;
        if (!(failed_ = vppart::detail::catch2::failed(info_, expression, Messages::take()))) {
            AssertionHandler::handleExpr(expression);
        }
    }

    void handleMessage(ResultWas::OfType type, std::string message) {
        const Lock lock;
        skipped_ = vppart::detail::catch2::skipped(type);
        if (!skipped_ &&
            !(failed_ = vppart::detail::catch2::failed(info_, type, message + Messages::take()))) {
            AssertionHandler::handleMessage(type, std::move(message));
        }
    }

    void handleUnexpectedExceptionNotThrown() {
        const Lock lock;
        if (!(failed_ =
                  vppart::detail::catch2::failed(info_, "threw nothing" + Messages::take()))) {
            AssertionHandler::handleUnexpectedExceptionNotThrown();
        }
    }

    void handleUnexpectedInflightException() {
        const Lock lock;
        const std::string outcome = "threw " + translateActiveException() + Messages::take();
        if (!(failed_ = vppart::detail::catch2::failed(info_, outcome))) {
            AssertionHandler::handleUnexpectedInflightException();
        }
    }

    void handleExceptionThrownAsExpected() {
        const Lock lock;
        AssertionHandler::handleExceptionThrownAsExpected();
    }

    void handleExceptionNotThrownAsExpected() {
        const Lock lock;
        AssertionHandler::handleExceptionNotThrownAsExpected();
    }

    void complete() {
        AssertionHandler::complete();
#ifdef VPPART_HAS_EXCEPTIONS
        if (failed_ && vppart::detail::catch2::is_fatal(info_)) {
            throw vppart::detail::catch2::TestFailureException();
        }
        if (skipped_) {
            throw vppart::detail::catch2::TestSkipException();
        }
#endif
    }

private:
    AssertionInfo info_;
    bool failed_ = false;
    bool skipped_ = false;
};

// For CHECK_THROWS_WITH. Catch2's own function would tell only the base class.
template <class Expected, class... Spelling>
void handleExceptionMatchExpr(VppartAssertionHandler &handler, const Expected &expected,
                              const Spelling &...spelling) {
    if (!vppart::detail::Assertions::are_held()) {
        return handleExceptionMatchExpr(static_cast<AssertionHandler &>(handler), expected,
                                        spelling...);
    }
    const std::string text = translateActiveException();
    if constexpr (std::is_convertible_v<const Expected &, std::string>) {
        const std::string wanted = expected;
        handler.handleExpr(ExprLhs<const std::string &>(text) == wanted);
    } else {
        handler.handleExpr(MatchExpr<const std::string &, Expected>(text, expected, spelling...));
    }
}

} // namespace Catch

#define AssertionHandler VppartAssertionHandler

// Each form of GENERATE calls this function.
#define makeGenerators(...)                                                                        \
    (::vppart::detail::refuse_catch2_generate(__FILE__, __LINE__), makeGenerators(__VA_ARGS__))

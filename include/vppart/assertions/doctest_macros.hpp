// Defines again, from here on in this file, the macros of doctest that go around its handler of
// assertions. It is part of doctest.hpp.
#pragma once

namespace vppart::detail {

struct DoctestSubcase : Section<::doctest::detail::Subcase> {
    DoctestSubcase(const ::doctest::String &name, const char *file, int line)
        : Section(doctest_framework, "SUBCASE", {file, line}, name.c_str(), name, file, line) {}
};

#undef DOCTEST_SUBCASE
#define DOCTEST_SUBCASE(name)                                                                      \
    if (const ::vppart::detail::DoctestSubcase DOCTEST_ANONYMOUS(DOCTEST_ANON_SUBCASE_){           \
            name, __FILE__, __LINE__})

#ifdef DOCTEST_GENERATE
template <class First, class... Rest>
First doctest_generate(Site site, First first, Rest... rest) {
    return refuse_in_property("doctest", "GENERATE", site.file, site.line)
               ? first
               : DOCTEST_GENERATE(first, rest...);
}

#undef DOCTEST_GENERATE
#define DOCTEST_GENERATE(...) ::vppart::detail::doctest_generate({__FILE__, __LINE__}, __VA_ARGS__)
#endif

// For FAIL and FAIL_CHECK.
#if DOCTEST_VERSION >= 20409
struct DoctestMessage : ::doctest::detail::MessageBuilder {
    using MessageBuilder::MessageBuilder;

    bool log() {
        const bool fails = !(m_severity & ::doctest::assertType::is_warn);
        if (fails && !::doctest::is_running_in_test) {
            m_string = ::doctest::detail::tlssPop();
            logged = true;
            if (Doctest::fail(m_file, m_line, m_severity, m_string.c_str())) {
                return false;
            }
        }
        return MessageBuilder::log();
    }
};

#undef DOCTEST_ADD_AT_IMPL
#define DOCTEST_ADD_AT_IMPL(type, file, line, mb, ...)                                             \
    DOCTEST_FUNC_SCOPE_BEGIN {                                                                     \
        ::vppart::detail::DoctestMessage mb(file, line, ::doctest::assertType::type);              \
        mb *__VA_ARGS__;                                                                           \
        if (mb.log()) {                                                                            \
            DOCTEST_BREAK_INTO_DEBUGGER();                                                         \
        }                                                                                          \
        mb.react();                                                                                \
    }                                                                                              \
    DOCTEST_FUNC_SCOPE_END
#endif

#if DOCTEST_VERSION >= 20408
// When an exception leaves the scope of an INFO, doctest adds its text to a global list, with no
// lock. Workers would do so at once.
inline std::mutex doctest_unwinding;

template <class Write>
class DoctestInfo {
public:
    explicit DoctestInfo(const Write &write) : scope_(std::in_place, write) {}

    ~DoctestInfo() {
        if (std::uncaught_exceptions() > 0) {
            const std::lock_guard lock(doctest_unwinding);
            scope_.reset();
        }
    }

private:
    std::optional<::doctest::detail::ContextScope<Write>> scope_;
};

#undef DOCTEST_INFO_IMPL
#define DOCTEST_INFO_IMPL(mb, stream, ...)                                                         \
    const ::vppart::detail::DoctestInfo DOCTEST_ANONYMOUS(                                         \
        DOCTEST_CAPTURE_)([&](std::ostream *stream) {                                              \
        ::doctest::detail::MessageBuilder mb(__FILE__, __LINE__, ::doctest::assertType::is_warn);  \
        mb.m_stream = stream;                                                                      \
        mb *__VA_ARGS__;                                                                           \
    })
#endif

} // namespace vppart::detail

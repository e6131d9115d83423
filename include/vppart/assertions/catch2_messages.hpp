// Keeps Catch2's messages within a property for its failures, from here on in this file. That also
// makes them safe on several threads: Catch2 writes them to streams from one pool. It is part of
// catch2.hpp.
#pragma once

namespace vppart::detail::catch2 {

// The messages of INFO and CAPTURE that are in force on this thread.
class Messages {
public:
    using Key = std::uintptr_t;
    // The key of a message that lasts until the next assertion.
    static constexpr Key unscoped = 0;

    static void add(Key key, std::string text) { all().push_back({key, std::move(text)}); }

    static void remove(Key key) {
        const auto has_key = [&](const Message &message) { return message.key == key; };
        all().erase(std::remove_if(all().begin(), all().end(), has_key), all().end());
    }

    // The text to add to one assertion. It uses up the unscoped messages.
    static std::string take() {
        std::string text;
        for (const Message &message : all()) {
            text += "\n  with " + message.text;
        }
        remove(unscoped);
        return text;
    }

    // With workers some test is always running, so each thread forgets its own last test's.
    static void around(Action<void> test) {
        const std::size_t before = all().size();
        test();
        while (all().size() > before) {
            all().pop_back();
        }
    }

private:
    struct Message {
        Key key;
        std::string text;
    };

    static std::vector<Message> &all() {
        static thread_local std::vector<Message> instance;
        return instance;
    }
};

// Outside a property, it leaves the work to an `Own` of Catch2.
template <class Own>
class Scope {
public:
    Scope(const Scope &) = delete;
    ~Scope() { Messages::remove(key()); }

protected:
    Scope() = default;

    Messages::Key key() const { return reinterpret_cast<Messages::Key>(this); }

    // An optional cannot hold a type whose copy takes no const, as some of Catch2's do.
    struct Held : Own {
        using Own::Own;
        Held(const Held &) = delete;
    };

    std::optional<Held> own_;
};

struct Info : Scope<Catch::ScopedMessage> {
    template <class Builder>
    explicit Info(Builder &&builder) {
        if (Assertions::are_held()) {
            Messages::add(key(), builder.m_stream.str());
        } else {
            own_.emplace(std::forward<Builder>(builder));
        }
    }
};

class Captures : Scope<Catch::Capturer> {
public:
    // Only later releases say whether it is scoped.
    template <class... Bool>
    Captures(const char *macro, Catch::SourceLineInfo place, const char *names, Bool... is_scoped)
        : names_(names), is_scoped_((is_scoped && ...)) {
        if (!Assertions::are_held()) {
            own_.emplace(macro, place, Catch::ResultWas::Info, names, is_scoped...);
        }
    }

    template <class... Values>
    void add(const Values &...values) {
        if (own_) {
            own_->captureValues(0, values...);
        } else {
            (add_text(Catch::Detail::stringify(values)), ...);
        }
    }

private:
    void add_text(const std::string &value) {
        Messages::add(is_scoped_ ? key() : Messages::unscoped, next_name() + " := " + value);
    }

    // Up to a comma outside brackets and quotes.
    std::string next_name() {
        std::string name;
        char quote = 0;
        for (int depth = 0; *names_ && (*names_ != ',' || depth > 0 || quote); name += *names_++) {
            const char c = *names_;
            if (quote && c == '\\') {
                name += *names_++;
            } else if (quote) {
                quote = c == quote ? '\0' : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else {
                depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
            }
        }
        while (*names_ == ',' || *names_ == ' ') {
            ++names_;
        }
        return name;
    }

    const char *names_;
    bool is_scoped_;
};

// Releases differ in what takes such a message, so their own macro is used, with the caller's line.
#pragma push_macro("CATCH_INTERNAL_LINEINFO")
#undef CATCH_INTERNAL_LINEINFO
#define CATCH_INTERNAL_LINEINFO builder.m_info.lineInfo
inline void add_unscoped(const Catch::MessageBuilder &builder) {
    if (Assertions::are_held()) {
        Messages::add(Messages::unscoped, builder.m_stream.str());
    } else {
#ifdef INTERNAL_CATCH_UNSCOPED_INFO
        INTERNAL_CATCH_UNSCOPED_INFO("UNSCOPED_INFO", builder.m_stream.str());
#endif
    }
}
#pragma pop_macro("CATCH_INTERNAL_LINEINFO")

} // namespace vppart::detail::catch2

#undef INTERNAL_CATCH_INFO
#define INTERNAL_CATCH_INFO(macro, log)                                                            \
    const ::vppart::detail::catch2::Info INTERNAL_CATCH_UNIQUE_NAME(scopedMessage)(                \
        VPPART_CATCH2_LOCKED(VPPART_CATCH2_MESSAGE(macro) << log)) VPPART_CATCH2_END_OF_INFO

#undef INTERNAL_CATCH_UNSCOPED_INFO
#define INTERNAL_CATCH_UNSCOPED_INFO(macro, log)                                                   \
    ::vppart::detail::catch2::add_unscoped(                                                        \
        VPPART_CATCH2_LOCKED(VPPART_CATCH2_MESSAGE(macro) << log))

#undef INTERNAL_CATCH_CAPTURE
#if defined(UNSCOPED_CAPTURE) || defined(CATCH_UNSCOPED_CAPTURE)
#define INTERNAL_CATCH_CAPTURE(variable, macro, is_scoped, ...)                                    \
    ::vppart::detail::catch2::Captures variable(macro, CATCH_INTERNAL_LINEINFO, #__VA_ARGS__,      \
                                                is_scoped);                                        \
    VPPART_CATCH2_LOCKED(variable.add(__VA_ARGS__))
#else
#define INTERNAL_CATCH_CAPTURE(variable, macro, ...)                                               \
    ::vppart::detail::catch2::Captures variable(macro, CATCH_INTERNAL_LINEINFO, #__VA_ARGS__);     \
    VPPART_CATCH2_LOCKED(variable.add(__VA_ARGS__))
#endif

#undef INTERNAL_CATCH_MSG
#define INTERNAL_CATCH_MSG(macro, type, disposition, ...)                                          \
    do {                                                                                           \
        const ::vppart::detail::catch2::Lock vppart_lock;                                          \
        Catch::AssertionHandler vppart_handler(macro, CATCH_INTERNAL_LINEINFO, Catch::StringRef(), \
                                               disposition);                                       \
        vppart_handler.handleMessage(                                                              \
            type,                                                                                  \
            (Catch::MessageStream() << __VA_ARGS__ + ::Catch::StreamEndStop()).m_stream.str());    \
        vppart_handler.complete();                                                                 \
    } while (false)

// The lock lasts until the end of the full expression.
#define VPPART_CATCH2_LOCKED(...) (static_cast<void>(::vppart::detail::catch2::Lock()), __VA_ARGS__)
#define VPPART_CATCH2_MESSAGE(macro)                                                               \
    Catch::MessageBuilder(macro, CATCH_INTERNAL_LINEINFO, Catch::ResultWas::Info)

// In Catch2 2, an INFO needs no semicolon.
#if CATCH_VERSION_MAJOR == 2
#define VPPART_CATCH2_END_OF_INFO ;
#else
#define VPPART_CATCH2_END_OF_INFO
#endif

// Stands between Catch2's assertions and the run, and passes on all but failures. It is part of
// catch2.hpp, for the releases whose IResultCapture is known.
#pragma once

#if CATCH_VERSION_MAJOR == 2 && defined(__ELF__)
// Catch2 2 has it only if its own file was compiled for benchmarks, which changes IResultCapture.
namespace Catch::Benchmark::Detail {
[[gnu::weak]] double erfc_inv(double);
}
#endif

namespace vppart::detail::catch2 {

class Capture final : public Catch::IResultCapture {
    using Info = const Catch::AssertionInfo &;
    using Reaction = Catch::AssertionReaction &;
    using Type = Catch::ResultWas::OfType;
    using Text = Catch::StringRef;
    using Place = const Catch::SourceLineInfo &;
#if CATCH_VERSION_MAJOR == 2
    using Message = const Text &;
    using Thrown = const std::string &;
    using SectionEnd = const Catch::SectionEndInfo &;
    using Builder = const Catch::MessageBuilder &;
    using BenchmarkText = const std::string &;
#else
    using Message = std::string &&;
    using Thrown = std::string &&;
    using SectionEnd = Catch::SectionEndInfo &&;
    using Builder = Catch::MessageBuilder &&;
    using BenchmarkText = Text;
#endif

public:
    Catch::IResultCapture *run = nullptr;

    void handleExpr(Info info, const Catch::ITransientExpression &expression,
                    Reaction reaction) override {
        if (!stops(failed(info, expression, Messages::take()), info, reaction)) {
            locked()->handleExpr(info, expression, reaction);
        }
    }

    void handleMessage(Info info, Type type, Message message, Reaction reaction) override {
#if CATCH_VERSION_MAJOR > 2
        if ((reaction.shouldSkip = skipped(type))) {
            return;
        }
#endif
        if (!stops(failed(info, type, std::string(message) + Messages::take()), info, reaction)) {
            locked()->handleMessage(info, type, std::forward<Message>(message), reaction);
        }
    }

    void handleNonExpr(Info info, Type type, Reaction reaction) override {
        if (!stops(failed(info, type, Messages::take()), info, reaction)) {
            locked()->handleNonExpr(info, type, reaction);
        }
    }

    void handleUnexpectedExceptionNotThrown(Info info, Reaction reaction) override {
        if (!stops(failed(info, "threw nothing" + Messages::take()), info, reaction)) {
            locked()->handleUnexpectedExceptionNotThrown(info, reaction);
        }
    }

    void handleUnexpectedInflightException(Info info, Thrown what, Reaction reaction) override {
        if (!stops(failed(info, "threw " + what + Messages::take()), info, reaction)) {
            locked()->handleUnexpectedInflightException(info, std::forward<Thrown>(what), reaction);
        }
    }

    // The exception that cut it short is on its way to the property's caller.
    void handleIncomplete(Info) override {}

    void pushScopedMessage(const Catch::MessageInfo &message) override {
        Messages::add(message.sequence, message.message);
    }

    void popScopedMessage(const Catch::MessageInfo &message) override {
        Messages::remove(message.sequence);
    }

    void handleFatalErrorCondition(Text message) override {
        Catch::getCurrentMutableContext().setResultCapture(run);
        run->handleFatalErrorCondition(message);
    }

    void emplaceUnscopedMessage(Builder builder) override {
        Messages::add(Messages::unscoped, builder.m_stream.str());
    }
    void sectionEnded(SectionEnd end) override {
        locked()->sectionEnded(std::forward<SectionEnd>(end));
    }
    void sectionEndedEarly(SectionEnd end) override {
        locked()->sectionEnded(std::forward<SectionEnd>(end));
    }
    bool lastAssertionPassed() override {
        return locked()->lastAssertionPassed();
    }
    void assertionPassed() override {
        locked()->assertionPassed();
    }
    std::string getCurrentTestName() const override {
        return run->getCurrentTestName();
    }
    const Catch::AssertionResult *getLastResult() const override {
        return run->getLastResult();
    }
    void exceptionEarlyReported() override {}

#if CATCH_VERSION_MAJOR == 2
    bool sectionStarted(const Catch::SectionInfo &info, Catch::Counts &counts) override {
        return !refuses("SECTION", info.lineInfo) && locked()->sectionStarted(info, counts);
    }
    Catch::IGeneratorTracker &acquireGeneratorTracker(Text name, Place place) override {
        refuse_catch2_generate(place.file, static_cast<long>(place.line));
        return locked()->acquireGeneratorTracker(name, place);
    }
#else
    void notifyAssertionStarted(Info info) override {
        locked()->notifyAssertionStarted(info);
    }
    bool sectionStarted(Text name, Place place, Catch::Counts &counts) override {
        return !refuses("SECTION", place) && locked()->sectionStarted(name, place, counts);
    }
    Catch::IGeneratorTracker *acquireGeneratorTracker(Text name, Place place) override {
        refuse_catch2_generate(place.file, static_cast<long>(place.line));
        return locked()->acquireGeneratorTracker(name, place);
    }
    Catch::IGeneratorTracker *
    createGeneratorTracker(Text name, Catch::SourceLineInfo place,
                           Catch::Generators::GeneratorBasePtr &&generator) override {
        return locked()->createGeneratorTracker(name, place, std::move(generator));
    }
#endif

#if CATCH_VERSION_MAJOR > 2 || defined(CATCH_CONFIG_ENABLE_BENCHMARKING)
    void benchmarkPreparing(BenchmarkText name) override {
        locked()->benchmarkPreparing(name);
    }
    void benchmarkStarting(const Catch::BenchmarkInfo &info) override {
        locked()->benchmarkStarting(info);
    }
    void benchmarkEnded(const Catch::BenchmarkStats<> &stats) override {
        locked()->benchmarkEnded(stats);
    }
    void benchmarkFailed(BenchmarkText error) override {
        locked()->benchmarkFailed(error);
    }
#endif

private:
    struct Locked {
        Lock lock;
        Catch::IResultCapture *target;

        Catch::IResultCapture *operator->() const { return target; }
    };

    Locked locked() {
        return {{}, run};
    }

    static bool stops(bool has_failed, Info info, Reaction reaction) {
        reaction.shouldThrow = has_failed && is_fatal(info);
        return has_failed;
    }

    static bool refuses(const char *macro, Place place) {
        return refuse_in_property("Catch2", macro, place.file, static_cast<long>(place.line));
    }
};

inline Capture capture;

inline bool fits_the_run() {
#if CATCH_VERSION_MAJOR == 2 && !defined(CATCH_CONFIG_ENABLE_BENCHMARKING) && defined(__ELF__)
    return !Catch::Benchmark::Detail::erfc_inv;
#else
    return true;
#endif
}

inline void divert() {
    auto &context = Catch::getCurrentMutableContext();
    capture.run = fits_the_run() ? context.getResultCapture() : nullptr;
    if (capture.run) {
        context.setResultCapture(&capture);
    }
}

inline void restore() {
    if (capture.run) {
        Catch::getCurrentMutableContext().setResultCapture(capture.run);
    }
}

} // namespace vppart::detail::catch2

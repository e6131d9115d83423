// Hears what reaches Catch2 3 from a property: assertions in files without the adapter, and any
// that the macros have let through. It is part of catch2.hpp.
//
// A listener is a public interface, but cannot hold a failure back: Catch2 shows these for every
// input that fails.
#pragma once

namespace vppart::detail::catch2 {

class Listener final : public Catch::EventListenerBase {
public:
    using EventListenerBase::EventListenerBase;

    static std::string getDescription() { return "Tells vppart's properties of their assertions"; }

    void testCaseStarting(const Catch::TestCaseInfo &) override { is_known_to_run_a_test = true; }
    void testCaseEnded(const Catch::TestCaseStats &) override { is_known_to_run_a_test = false; }

    void assertionEnded(const Catch::AssertionStats &stats) override {
        const Catch::AssertionResult &result = stats.assertionResult;
        const Catch::ResultWas::OfType type = result.getResultType();
        // A fatal error is told from a signal handler, as the program ends.
        if (type == Catch::ResultWas::FatalErrorCondition || skipped(type) || result.isOk()) {
            return;
        }
        std::string outcome = result.hasExpandedExpression()
                                  ? "with expansion: " + result.getExpandedExpression()
                                  : std::string(result.getMessage());
        outcome += Messages::take();
        for (const Catch::MessageInfo &message : stats.infoMessages) {
            outcome += message.type == Catch::ResultWas::Info ? "\n  with " + message.message : "";
        }
        failed(result.m_info, outcome);
    }

    void sectionStarting(const Catch::SectionInfo &section) override {
        refuse_in_property("Catch2", "SECTION", section.lineInfo.file,
                           static_cast<long>(section.lineInfo.line));
    }
};

inline const Catch::ListenerRegistrar<Listener> listener("vppart");

} // namespace vppart::detail::catch2

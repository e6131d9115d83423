// Refuses Catch2's sections within a property, from here on in this file. It is part
// of catch2.hpp.
#pragma once

namespace vppart::detail {

struct Catch2Section : Section<Catch::Section> {
    template <class Name, class... Description>
    Catch2Section(Catch::SourceLineInfo place, const Name &name, const Description &...)
        : Section(catch2_framework, "SECTION", {place.file, static_cast<int>(place.line)},
                  std::string(name), Catch::SectionInfo(place, std::string(name))) {}
};

} // namespace vppart::detail

#ifndef CATCH_CONFIG_EXPERIMENTAL_STATIC_ANALYSIS_SUPPORT
#undef INTERNAL_CATCH_SECTION
#define INTERNAL_CATCH_SECTION(...)                                                                \
    if (const ::vppart::detail::Catch2Section INTERNAL_CATCH_UNIQUE_NAME(vppart_section){          \
            CATCH_INTERNAL_LINEINFO, __VA_ARGS__})

#undef INTERNAL_CATCH_DYNAMIC_SECTION
#define INTERNAL_CATCH_DYNAMIC_SECTION(...)                                                        \
    INTERNAL_CATCH_SECTION((Catch::ReusableStringStream() << __VA_ARGS__).str())
#endif

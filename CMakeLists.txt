# For add_subdirectory and FetchContent: builds the library alone, with cargo, and defines the same
# targets as find_package(vppart). See docs/install.md.
cmake_minimum_required(VERSION 3.16...3.25)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(vppart VERSION ${version} LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)

if(NOT UNIX)
  message(FATAL_ERROR "vppart's CMake build needs a POSIX system. Elsewhere, run "
    "`cargo build --release` and link the library in target/release.")
endif()

find_program(VPPART_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT VPPART_CARGO)
  message(FATAL_ERROR "Building vppart needs cargo, which was not found. Install Rust, set "
    "VPPART_CARGO, or use find_package(vppart) with the archive from `make dist`.")
endif()
set(VPPART_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds vppart")
set(VPPART_RUST_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")

if(VPPART_RUST_TARGET)
  set(target_option --target "${VPPART_RUST_TARGET}")
else()
  set(target_option)
endif()
get_filename_component(archive
  "${VPPART_CARGO_TARGET_DIR}/${VPPART_RUST_TARGET}/release/libvppart.a" ABSOLUTE)
set(tree "${PROJECT_BINARY_DIR}/tree")

include(tools/cmake/vppart-targets.cmake)
file(STRINGS bindings/coverage/flags.txt flags)
_vppart_import("${version}" "${PROJECT_SOURCE_DIR}/include" "${tree}/lib" "${flags}" GLOBAL)
get_target_property(shared_library vppart::vppart IMPORTED_LOCATION)
get_target_property(static_library vppart::static IMPORTED_LOCATION)
if(TARGET vppart::coverage)
  get_target_property(coverage_library vppart::coverage IMPORTED_LOCATION)
endif()

# Only cargo knows whether the archive is stale, so it always runs.
add_custom_target(vppart_cargo
  COMMAND "${VPPART_CARGO}" build --release --locked --package vppart-c
    --target-dir "${VPPART_CARGO_TARGET_DIR}" ${target_option}
  BYPRODUCTS "${archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

file(GLOB_RECURSE sources "${PROJECT_SOURCE_DIR}/include/*" "${PROJECT_SOURCE_DIR}/bindings/coverage/*")
add_custom_command(
  OUTPUT "${shared_library}" "${static_library}" ${coverage_library}
  COMMAND "${CMAKE_COMMAND}" -E env PREFIX= LIBDIR=lib "DESTDIR=${tree}" "CC=${CMAKE_C_COMPILER}"
    "AR=${CMAKE_AR}" "OBJCOPY=${CMAKE_OBJCOPY}" "${PROJECT_SOURCE_DIR}/tools/install.sh" "${archive}"
  DEPENDS "${archive}" ${sources}
  COMMENT "Linking vppart's libraries"
  VERBATIM)
add_custom_target(vppart_libraries ALL DEPENDS "${shared_library}" "${static_library}")
add_dependencies(vppart_libraries vppart_cargo)
add_dependencies(vppart::vppart vppart_libraries)
add_dependencies(vppart::static vppart_libraries)
if(TARGET vppart::coverage)
  add_dependencies(vppart::coverage vppart_libraries)
endif()

# A project that only tests with vppart does not want it installed with its own files.
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  install(DIRECTORY "${tree}/" DESTINATION . USE_SOURCE_PERMISSIONS)
endif()

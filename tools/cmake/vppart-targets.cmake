# Defines vppart::vppart, vppart::static and on Linux vppart::coverage, for find_package and
# add_subdirectory alike. Further arguments go to add_library.
function(_vppart_import version include_dir library_dir coverage_flags)
  string(REGEX MATCH "^[0-9]+" major "${version}")
  if(APPLE)
    set(shared "libvppart.${version}.dylib")
    set(soname "@rpath/libvppart.${major}.dylib")
  else()
    set(shared "libvppart.so.${version}")
    set(soname "libvppart.so.${major}")
  endif()
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(system_libraries util rt pthread m dl)
  else()
    set(system_libraries pthread m)
  endif()

  add_library(vppart::vppart SHARED IMPORTED ${ARGN})
  set_target_properties(vppart::vppart PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${shared}"
    IMPORTED_SONAME "${soname}")

  add_library(vppart::static STATIC IMPORTED ${ARGN})
  set_target_properties(vppart::static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libvppart.a"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")

  set_target_properties(vppart::vppart vppart::static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  # vppart.hpp needs C++17. CMake refuses to ask that of a project that has no C++.
  if(CMAKE_CXX_COMPILER_LOADED)
    set_target_properties(vppart::vppart vppart::static PROPERTIES
      INTERFACE_COMPILE_FEATURES cxx_std_17)
  endif()

  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    separate_arguments(coverage_flags)
    add_library(vppart::coverage STATIC IMPORTED ${ARGN})
    set_target_properties(vppart::coverage PROPERTIES
      IMPORTED_LOCATION "${library_dir}/libvppart-coverage.a"
      INTERFACE_COMPILE_OPTIONS "$<$<COMPILE_LANGUAGE:C,CXX>:${coverage_flags}>"
      INTERFACE_LINK_LIBRARIES "vppart::vppart;pthread;dl"
      INTERFACE_LINK_OPTIONS "LINKER:-u,vppart_coverage_trace_1")
  endif()
endfunction()

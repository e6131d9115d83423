cmake_minimum_required(VERSION 3.20)
project(user CXX)
# Linking vppart must raise this.
set(CMAKE_CXX_STANDARD 14)

if(VPPART_URL)
  include(FetchContent)
  FetchContent_Declare(vppart GIT_REPOSITORY "${VPPART_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(vppart)
else()
  find_package(vppart 1.0 REQUIRED)
endif()
find_package(GTest REQUIRED)

add_library(suite OBJECT small_test.cpp)
target_link_libraries(suite PRIVATE vppart::vppart GTest::gtest)

add_executable(with_shared $<TARGET_OBJECTS:suite>)
target_link_libraries(with_shared PRIVATE vppart::vppart GTest::gtest_main)
add_executable(with_static $<TARGET_OBJECTS:suite>)
target_link_libraries(with_static PRIVATE vppart::static GTest::gtest_main)

add_executable(guided guided.cpp)
target_link_libraries(guided PRIVATE vppart::coverage)

enable_testing()
add_test(NAME small COMMAND with_shared)

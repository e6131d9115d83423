cmake_minimum_required(VERSION 3.16)
project(user C)

if(VPPART_FOLDER)
  add_subdirectory("${VPPART_FOLDER}" vppart EXCLUDE_FROM_ALL)
else()
  find_package(vppart REQUIRED)
endif()

add_executable(with_shared ../find_fault.c)
target_link_libraries(with_shared PRIVATE vppart::vppart)
add_executable(with_static ../find_fault.c)
target_link_libraries(with_static PRIVATE vppart::static)

# SPDX-License-Identifier: GPL-2.0-or-later

# The build against an installed ns-3, by itself or inside a user's project.

include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(BD_RIS_PROGRAMS "Build the example programs" ${top_level})
option(BD_RIS_TESTS "Build the test suites" ${top_level})

bd_ris_find_dependencies(NS3 XML)
if(bd_ris_missing)
  message(FATAL_ERROR "${bd_ris_missing}")
endif()
bd_ris_module_targets(ns3_libraries absent ${bd_ris_modules})
if(absent)
  message(FATAL_ERROR "bd-ris needs ns-3's ${absent}, which ${ns3_DIR} lacks.")
endif()
bd_ris_find_format_libraries()

# Each ns-3 release wants its own standard: the headers of 3.37 do not compile as C++20.
if(ns3_VERSION VERSION_GREATER_EQUAL 3.46 OR ns3_VERSION MATCHES "dev")
  set(standard 23)
elseif(ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(standard 20)
else()
  set(standard 17)
endif()

if(top_level)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or RelWithDebInfo" FORCE)
  endif()
  if(NOT CMAKE_CXX_STANDARD)
    set(CMAKE_CXX_STANDARD ${standard})
  endif()
  string(REPLACE "-O3" "-O2 -ftree-vectorize" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_compile_options(-Wall -Wextra -Wno-unused-parameter)
endif()
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# As in an ns-3 tree, the public headers appear side by side in ns3/.
set(header_dir ${PROJECT_BINARY_DIR}/include/ns3)
file(GLOB stale ${header_dir}/*.h)
file(MAKE_DIRECTORY ${header_dir})
set(module_includes "")
foreach(header IN LISTS bd_ris_headers)
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${bd_ris_root}/${header} ${header_dir}/${name} SYMBOLIC)
  list(REMOVE_ITEM stale ${header_dir}/${name})
  string(APPEND module_includes "#include \"ns3/${name}\"\n")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/bd-ris-module.h.in ${header_dir}/bd-ris-module.h @ONLY)
list(REMOVE_ITEM stale ${header_dir}/bd-ris-module.h)
if(stale)
  file(REMOVE ${stale})
endif()

add_library(bd-ris SHARED ${bd_ris_sources})
add_library(bd-ris::bd-ris ALIAS bd-ris)
set_target_properties(bd-ris PROPERTIES VERSION ${PROJECT_VERSION}
                                        SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(bd-ris PUBLIC cxx_std_${standard})
target_include_directories(bd-ris PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(bd-ris PUBLIC ${ns3_libraries} Eigen3::Eigen GSL::gsl SQLite::SQLite3
                      PRIVATE Threads::Threads ${CMAKE_DL_LIBS} ${bd_ris_format_libraries})
bd_ris_set_library_flags(bd-ris bd-ris ${ns3_VERSION})

include(${CMAKE_CURRENT_LIST_DIR}/precompiled.cmake)

if(BD_RIS_PROGRAMS)
  add_subdirectory(examples)
endif()
if(BD_RIS_TESTS)
  include(${CMAKE_CURRENT_LIST_DIR}/suites.cmake)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
if(top_level)
  include(${CMAKE_CURRENT_LIST_DIR}/package.cmake)
endif()

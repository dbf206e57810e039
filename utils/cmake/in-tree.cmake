# SPDX-License-Identifier: GPL-2.0-or-later

# The build as contrib/bd-ris, with ns-3's own macros.

include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT folder STREQUAL "bd-ris")
  message(FATAL_ERROR "ns-3 names a module after its folder: rename ${folder} to bd-ris.")
endif()

# As ns-3's own optional modules do, step aside and let the rest of the tree build.
bd_ris_find_dependencies(XML)
bd_ris_module_targets(ns3_libraries absent ${bd_ris_modules})
if(absent)
  set(bd_ris_missing "bd-ris needs ns-3's ${absent}. Add bd-ris to --enable-modules.")
endif()
if(bd_ris_missing)
  message(NOTICE "Skipping contrib/bd-ris: ${bd_ris_missing}")
  return()
endif()

bd_ris_find_format_libraries()

set(suites "")
set(suite_libraries "")
if(ENABLE_TESTS)
  foreach(source IN LISTS bd_ris_suites)
    get_filename_component(name ${source} NAME_WE)
    bd_ris_optional_modules(buildable extra ${name})
    if(buildable)
      list(APPEND suites ${source})
      list(APPEND suite_libraries ${extra})
    endif()
  endforeach()
endif()

# Paths, since ns-3 would copy the names of imported targets into its own package files.
get_target_property(eigen_includes Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${eigen_includes} ${GSL_INCLUDE_DIRS} ${SQLite3_INCLUDE_DIRS})

# Before 12.3, GCC 12 warns of its own AVX-512 intrinsics wherever Eigen uses them.
if(NS3_NATIVE_OPTIMIZATIONS AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU"
   AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.[0-2]\\.")
  add_compile_options(-Wno-uninitialized -Wno-maybe-uninitialized)
endif()

# ns-3's precompiled header does not fit the library's flags.
build_lib(
  LIBNAME bd-ris
  IGNORE_PCH
  SOURCE_FILES ${bd_ris_sources}
  HEADER_FILES ${bd_ris_headers}
  LIBRARIES_TO_LINK ${ns3_libraries} ${GSL_LIBRARIES} ${SQLite3_LIBRARIES}
                    ${bd_ris_format_libraries}
  TEST_SOURCES ${suites})

set(library ${libbd-ris})
set(objects ${library})
if(TARGET ${library}-obj)
  set(objects ${library}-obj)
endif()
bd_ris_set_library_flags(${objects} ${library} ${NS3_VER})
target_link_libraries(${library} PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(${library} SYSTEM INTERFACE ${eigen_includes})

if(TARGET "${testbd-ris}")
  bd_ris_define_source_dir(${testbd-ris})
  target_link_libraries(${testbd-ris} ${suite_libraries})
endif()

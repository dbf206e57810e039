# SPDX-License-Identifier: GPL-2.0-or-later

# What the two builds share: the files, and the flags that the code relies on.

include(${CMAKE_CURRENT_LIST_DIR}/bd-ris-dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/formats.cmake)

option(BD_RIS_OPTIMIZE_CORE "Optimise the numerical core even in a debug build" ON)
option(BD_RIS_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(BD_RIS_SANITIZE)
  # The checks left out are slow to compile in Eigen, and AddressSanitizer sees the same faults.
  # And ns-3 itself shifts every negative Time to the left, as when a harvester charges a battery.
  add_compile_options(-g1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-sanitize=null,object-size,pointer-overflow,vptr,shift-base)
  add_link_options(-fsanitize=address,undefined)
endif()

set(bd_ris_root ${CMAKE_CURRENT_SOURCE_DIR})

# Sets `result` to the files that match the patterns, relative to the current folder.
function(bd_ris_glob mode result)
  file(${mode} files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  set(${result} ${files} PARENT_SCOPE)
endfunction()

bd_ris_glob(GLOB_RECURSE bd_ris_sources model/*.cc io/*.cc helper/*.cc program/*.cc)
bd_ris_glob(GLOB bd_ris_headers model/*/*.h io/*.h helper/*.h program/*.h)
bd_ris_glob(GLOB bd_ris_suites test/*-test-suite.cc)

set(bd_ris_core_sources ${bd_ris_sources})
list(FILTER bd_ris_core_sources INCLUDE REGEX "^model/(math|design|circuit|estimation)/")
# The linker keeps the first copy of a template, which should be an optimised one.
list(PREPEND bd_ris_sources ${bd_ris_core_sources})
list(REMOVE_DUPLICATES bd_ris_sources)

# Sets `result` to what links ns-3's `module`, or to nothing if this ns-3 lacks it.
function(bd_ris_module_target result module)
  set(target "")
  if(bd_ris_in_tree)
    if(module IN_LIST ns3-all-enabled-modules)
      set(target ${lib${module}})
    endif()
  elseif(TARGET ns3::lib${module})
    set(target ns3::lib${module})
  elseif(TARGET ns3::${module})
    set(target ns3::${module})
  endif()
  set(${result} ${target} PARENT_SCOPE)
endfunction()

# Sets `found` to the targets of the modules given, and `absent` to the modules that have none.
function(bd_ris_module_targets found absent)
  set(targets "")
  set(lacking "")
  foreach(module IN LISTS ARGN)
    bd_ris_module_target(target ${module})
    if(target)
      list(APPEND targets ${target})
    else()
      list(APPEND lacking ${module})
    endif()
  endforeach()
  list(JOIN lacking ", " lacking)
  set(${found} "${targets}" PARENT_SCOPE)
  set(${absent} "${lacking}" PARENT_SCOPE)
endfunction()

# Sets `buildable` to whether the program or suite `name` can be built, and `extra` to what it
# links besides the library.
function(bd_ris_optional_modules buildable extra name)
  set(modules "")
  if(name MATCHES "-(wifi|isac)(-|$)")
    list(APPEND modules ${bd_ris_wifi_modules})
  endif()
  if(name MATCHES "-lte(-|$)")
    list(APPEND modules ${bd_ris_lte_modules})
  endif()
  if(name MATCHES "-packet(-|$)")
    list(APPEND modules ${bd_ris_packet_modules})
  endif()
  bd_ris_module_targets(targets absent ${modules})
  set(${extra} "${targets}" PARENT_SCOPE)
  if(absent)
    message(STATUS "Leaving out ${name}: this ns-3 lacks ${absent}")
    set(${buildable} FALSE PARENT_SCOPE)
  else()
    set(${buildable} TRUE PARENT_SCOPE)
  endif()
endfunction()

# Lets a program or a suite find data in the source tree.
function(bd_ris_define_source_dir target)
  target_compile_definitions(${target} PRIVATE BD_RIS_SOURCE_DIR="${bd_ris_root}")
endfunction()

# `objects` is the target that compiles the library's sources, and `library` the one that links.
function(bd_ris_set_library_flags objects library ns3_version)
  target_compile_definitions(${objects} PRIVATE BD_RIS_VERSION="${bd_ris_version}"
                                                BD_RIS_NS3_VERSION="${ns3_version}")
  # One file only, so that the others compile to the same objects wherever the checkout is.
  set_property(SOURCE program/bd-ris-tools.cc APPEND
               PROPERTY COMPILE_DEFINITIONS BD_RIS_SOURCE_DIR="${bd_ris_root}")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${objects} PRIVATE -fno-semantic-interposition)
  endif()
  target_compile_options(${objects} PRIVATE -fno-math-errno)
  get_target_property(options ${objects} COMPILE_OPTIONS)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND "${CMAKE_CXX_FLAGS};${options}" MATCHES
                                                       "-march|-mavx")
    # With vectors wider than malloc's alignment, the order of Eigen's sums depends on addresses,
    # and a run would not repeat to the bit. The kernels choose AVX2 for themselves.
    target_compile_options(${objects} PRIVATE -mno-avx)
  endif()
  if(NOT APPLE)
    # A program built with other -march flags has Eigen functions of the same names that align
    # and pack data differently. The library must keep calling its own.
    target_link_options(${library} PRIVATE -Wl,-Bsymbolic-functions)
  endif()

  string(TOLOWER "${CMAKE_BUILD_TYPE}" build_type)
  if(BD_RIS_OPTIMIZE_CORE AND build_type MATCHES "^(debug)?$" AND NOT CMAKE_CONFIGURATION_TYPES)
    # Eigen is all small inline functions.
    set_source_files_properties(${bd_ris_core_sources} PROPERTIES COMPILE_OPTIONS -O1
                                                                  SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

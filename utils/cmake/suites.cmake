# SPDX-License-Identifier: GPL-2.0-or-later

# Standalone, each suite is a program of its own, which CTest runs.

include(CheckCXXCompilerFlag)

enable_testing()
bd_ris_module_target(ns3_core core)
add_library(bd-ris-test-runner OBJECT test/bd-ris-test-runner.cc)
target_link_libraries(bd-ris-test-runner ${ns3_core})

foreach(source IN LISTS bd_ris_suites)
  get_filename_component(name ${source} NAME_WE)
  bd_ris_optional_modules(buildable extra ${name})
  if(buildable)
    add_executable(${name} ${source})
    bd_ris_define_source_dir(${name})
    target_link_libraries(${name} bd-ris bd-ris-test-runner ${extra})
    target_precompile_headers(${name} REUSE_FROM bd-ris-precompiled)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY test)
    add_test(NAME ${name} COMMAND ${name} --verbose)
  endif()
endforeach()

# This suite stands for a user's program with wider vectors than the library's. Unoptimised, it
# holds a copy of every Eigen function that it uses, for the library to call by mistake.
check_cxx_compiler_flag(-march=native BD_RIS_HAVE_MARCH_NATIVE)
if(BD_RIS_HAVE_MARCH_NATIVE)
  target_compile_options(bd-ris-native-test-suite PRIVATE -march=native -O0)
  set_target_properties(bd-ris-native-test-suite PROPERTIES ENABLE_EXPORTS ON
                                                            DISABLE_PRECOMPILE_HEADERS ON)
endif()

# test/fuzz/run links the fuzzer. This target tells editors and clang-tidy how it compiles.
add_library(bd-ris-fuzz OBJECT EXCLUDE_FROM_ALL test/fuzz/bd-ris-fuzz-input.cc)
target_link_libraries(bd-ris-fuzz bd-ris)

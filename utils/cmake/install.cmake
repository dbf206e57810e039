# SPDX-License-Identifier: GPL-2.0-or-later

# What `cmake --install` puts where. Nothing installed holds the prefix, so it can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS bd-ris EXPORT bd-ris-targets)
install(FILES ${bd_ris_headers} ${header_dir}/bd-ris-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/bd-ris RENAME copyright)

# The library looks for its tools and data beside itself, in a copy of the source layout.
set(private_dir ${CMAKE_INSTALL_LIBDIR}/bd-ris)
bd_ris_glob(GLOB launchers utils/report utils/campaign utils/trace-rays utils/study-connection
            utils/plot-*)
install(PROGRAMS ${launchers} DESTINATION ${private_dir}/utils)
install(DIRECTORY utils/bd_ris DESTINATION ${private_dir}/utils OPTIONAL
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY examples/data examples/scenes DESTINATION ${private_dir}/examples OPTIONAL)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
foreach(tool report campaign trace-rays)
  set(link ${PROJECT_BINARY_DIR}/links/bd-ris-${tool})
  file(CREATE_LINK ${bin_to_lib}/bd-ris/utils/${tool} ${link} SYMBOLIC)
  install(FILES ${link} TYPE BIN)
endforeach()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bd-ris)
set(staged ${PROJECT_BINARY_DIR}/package)
configure_file(${CMAKE_CURRENT_LIST_DIR}/bd-ris-config.cmake.in ${staged}/bd-ris-config.cmake @ONLY)
write_basic_package_version_file(${staged}/bd-ris-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(EXPORT bd-ris-targets NAMESPACE bd-ris:: DESTINATION ${package_dir})
install(FILES ${staged}/bd-ris-config.cmake ${staged}/bd-ris-config-version.cmake
              ${CMAKE_CURRENT_LIST_DIR}/bd-ris-dependencies.cmake DESTINATION ${package_dir})

# Debian's ns3-*.pc hold a stray "-I/usr;", so ours names ns-3's files itself.
set(pc_libraries "")
foreach(target IN LISTS ns3_libraries)
  string(APPEND pc_libraries " $<TARGET_LINKER_FILE:${target}>")
endforeach()
list(GET ns3_libraries 0 target)
get_target_property(pc_ns3_include ${target} INTERFACE_INCLUDE_DIRECTORIES)
list(GET pc_ns3_include 0 pc_ns3_include)
file(RELATIVE_PATH pc_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/bd-ris.pc.in ${staged}/bd-ris.pc.in @ONLY)
file(GENERATE OUTPUT ${staged}/bd-ris.pc INPUT ${staged}/bd-ris.pc.in)
install(FILES ${staged}/bd-ris.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

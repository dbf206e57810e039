# SPDX-License-Identifier: GPL-2.0-or-later

# Parsing Eigen and ns-3's core takes a third of the time of a typical file, so it is done once for
# the library and once for all programs. The build in an ns-3 tree does without, and so finds any
# include that is missing.

set(precompiled Eigen/Core algorithm deque filesystem functional iostream map memory optional set
                sstream ns3/boolean.h ns3/config.h ns3/double.h ns3/log.h ns3/mobility-model.h
                ns3/node.h ns3/pointer.h ns3/simulator.h ns3/spectrum-channel.h ns3/string.h
                ns3/uinteger.h)
list(TRANSFORM precompiled REPLACE "^.+$" "<\\0>")
target_precompile_headers(bd-ris PRIVATE ${precompiled})

file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cc CONTENT "")
add_library(bd-ris-precompiled OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/precompiled.cc)
target_link_libraries(bd-ris-precompiled ${ns3_libraries} Eigen3::Eigen)
target_compile_features(bd-ris-precompiled PRIVATE cxx_std_${standard})
target_precompile_headers(bd-ris-precompiled PRIVATE ${precompiled})

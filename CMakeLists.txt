# SPDX-License-Identifier: GPL-2.0-or-later

# Serves as contrib/bd-ris in an ns-3 tree, and standalone against an installed ns-3.
cmake_minimum_required(VERSION 3.16)

# wscript reads these five settings too.
set(bd_ris_version 1.0.0)
# ns-3 finds a module's dependencies by searching this file for names spelt this way.
set(bd_ris_modules
    [[${libcore} ${libnetwork} ${libmobility} ${libantenna} ${libpropagation} ${libspectrum}
      ${libbuildings} ${libenergy}]])
# What programs and suites need besides, if their name has "wifi" or "isac", "lte", or "packet".
set(bd_ris_wifi_modules wifi internet applications)
set(bd_ris_lte_modules lte internet)
set(bd_ris_packet_modules point-to-point csma internet applications)

string(REGEX MATCHALL "[a-z-]+" bd_ris_modules "${bd_ris_modules}")
list(TRANSFORM bd_ris_modules REPLACE "^lib" "")

if(COMMAND build_lib AND DEFINED NS3_VER)
  set(bd_ris_in_tree TRUE)
  include(utils/cmake/in-tree.cmake)
else()
  set(bd_ris_in_tree FALSE)
  project(bd-ris VERSION ${bd_ris_version} LANGUAGES CXX
          DESCRIPTION "Beyond-diagonal reconfigurable intelligent surfaces for ns-3")
  include(utils/cmake/standalone.cmake)
endif()

# SPDX-License-Identifier: GPL-2.0-or-later

# The libraries that read file formats. Each is known to one source file, and no public header
# needs any, so a user of the installed module does not look for them. wscript has the same list.

set(BD_RIS_WITHOUT "" CACHE STRING "Optional libraries to leave out: any of iconv;zlib;matio;toml")

# Finds the optional library `name`, which `source` uses if BD_RIS_HAVE_<NAME> is defined. With
# INLINE, it may have no library file: it is then in the C library, or all in its headers.
macro(bd_ris_find_optional name header library source lost package)
  string(TOUPPER ${name} upper)
  find_path(BD_RIS_${upper}_INCLUDE ${header})
  find_library(BD_RIS_${upper}_LIBRARY ${library})
  mark_as_advanced(BD_RIS_${upper}_INCLUDE BD_RIS_${upper}_LIBRARY)
  if(BD_RIS_${upper}_INCLUDE AND (BD_RIS_${upper}_LIBRARY OR "${ARGN}" STREQUAL "INLINE")
     AND NOT "${name}" IN_LIST BD_RIS_WITHOUT)
    set_property(SOURCE ${source} APPEND PROPERTY COMPILE_DEFINITIONS BD_RIS_HAVE_${upper})
    # Naming one of the compiler's own folders would change their order, and break <cmath>.
    if(NOT BD_RIS_${upper}_INCLUDE IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
      set_property(SOURCE ${source} APPEND PROPERTY INCLUDE_DIRECTORIES ${BD_RIS_${upper}_INCLUDE})
    endif()
    if(BD_RIS_${upper}_LIBRARY)
      list(APPEND bd_ris_format_libraries ${BD_RIS_${upper}_LIBRARY})
    endif()
  else()
    message(STATUS "Leaving out ${lost}: bd-ris needs the package ${package} for that")
  endif()
endmacro()

# Sets bd_ris_format_libraries to the files to link. libxml2 must have been found.
macro(bd_ris_find_format_libraries)
  set(bd_ris_format_libraries ${LIBXML2_LIBRARIES})
  set_property(SOURCE io/detail/bd-ris-xml.cc APPEND
               PROPERTY INCLUDE_DIRECTORIES ${LIBXML2_INCLUDE_DIRS})
  bd_ris_find_optional(iconv iconv.h iconv io/detail/bd-ris-encoding.cc
                       "text that is not UTF-8" libc6-dev INLINE)
  bd_ris_find_optional(zlib zlib.h z io/detail/bd-ris-compression.cc
                       "gzip and .npz files" zlib1g-dev)
  bd_ris_find_optional(matio matio.h matio io/detail/bd-ris-mat.cc "MAT-files" libmatio-dev)
  bd_ris_find_optional(toml toml++/toml.h tomlplusplus io/detail/bd-ris-toml.cc
                       "scene files" libtomlplusplus-dev INLINE)
  if(BD_RIS_TOML_LIBRARY)
    set_property(SOURCE io/detail/bd-ris-toml.cc APPEND
                 PROPERTY COMPILE_DEFINITIONS TOML_HEADER_ONLY=0 TOML_SHARED_LIB=1)
  endif()
endmacro()

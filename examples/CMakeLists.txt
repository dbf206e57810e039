# SPDX-License-Identifier: GPL-2.0-or-later

# A program is NAME.cc, with any further parts in NAME/.
bd_ris_glob(GLOB programs *.cc)
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  bd_ris_glob(GLOB parts ${name}/*.cc)
  bd_ris_optional_modules(buildable extra ${name})
  if(NOT buildable)
    continue()
  endif()

  if(bd_ris_in_tree)
    build_lib_example(NAME ${name} SOURCE_FILES ${source} ${parts} LIBRARIES_TO_LINK ${extra})
    if(TARGET ${name})
      target_link_libraries(${name} ${GSL_LIBRARIES} ${SQLite3_LIBRARIES})
      if(BD_RIS_SANITIZE) # ns-3's precompiled header was made without the sanitizers.
        set_target_properties(${name} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
      endif()
    endif()
  else()
    add_executable(${name} ${source} ${parts})
    target_link_libraries(${name} bd-ris ${extra})
    target_precompile_headers(${name} REUSE_FROM bd-ris-precompiled)
    install(TARGETS ${name})
  endif()
  # ns-3 makes no target for an example that the user has filtered out.
  if(TARGET ${name})
    bd_ris_define_source_dir(${name})
  endif()
endforeach()
if(TARGET bd-ris-benchmark AND TARGET bd-ris-tracking AND TARGET bd-ris-city)
  add_dependencies(bd-ris-benchmark bd-ris-tracking bd-ris-city) # It runs those.
endif()

# What the manual promises, tried in the hosts and the command.
if(NOT POLYFRAME_CLI)
  return()
endif()
polyframe_add_tests(recipes polyframe)
target_include_directories(recipes_tests PRIVATE ${PROJECT_SOURCE_DIR}/common/src) # For the tag tables.
add_dependencies(recipes_tests gdal_Polyframe magick_registrar file-polyframe polyframe_cli)
target_compile_definitions(recipes_tests PRIVATE GIMP_MAJOR=${POLYFRAME_GIMP_MAJOR})

# What the manual promises, tried in the hosts.
polyframe_add_tests(recipes)
add_dependencies(recipes_tests gdal_Polyframe magick_registrar file-polyframe)
target_compile_definitions(recipes_tests PRIVATE GIMP_MAJOR=${POLYFRAME_GIMP_MAJOR})

polyframe_add_tests(install)
target_compile_definitions(install_tests PRIVATE GIMP_MAJOR=${POLYFRAME_GIMP_MAJOR})

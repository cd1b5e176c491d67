polyframe_add_tests(gimp)
add_dependencies(gimp_tests file-polyframe)
target_compile_definitions(gimp_tests PRIVATE GIMP_MAJOR=${POLYFRAME_GIMP_MAJOR} GIMP_VERSION="${POLYFRAME_GIMP_VERSION}")
set_source_files_properties(xcf.cpp PROPERTIES COMPILE_OPTIONS -O2) # It unpacks every pixel of the corpus.

polyframe_add_tests(unit polyframe)
target_include_directories(unit_tests PRIVATE ${PROJECT_SOURCE_DIR}/common/src) # For the tag tables and matching/.

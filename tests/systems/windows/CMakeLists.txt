polyframe_add_tests(windows polyframe)
# setup makes the zip before it runs the tests.
cmake_path(GET PROJECT_BINARY_DIR PARENT_PATH zip_folder)
target_compile_definitions(windows_tests PRIVATE "ZIP_FOLDER=\"${zip_folder}\""
  "ZIP_NAME=\"polyframe-${PROJECT_VERSION}-windows-x64\"")

# These type `polyframe` in a shell, which finds it through env.sh.
find_package(nlohmann_json CONFIG REQUIRED)
polyframe_add_tests(cli polyframe nlohmann_json::nlohmann_json)
add_dependencies(cli_tests polyframe_cli)

if(POLYFRAME_SANITIZE) # x265 leaks a kilobyte for each encoder.
  set(known_leaks "${CMAKE_CURRENT_BINARY_DIR}/known-leaks")
  file(WRITE "${known_leaks}" "leak:libx265\n")
  set_tests_properties(cli.convert PROPERTIES ENVIRONMENT "LSAN_OPTIONS=suppressions=${known_leaks}:print_suppressions=0")
endif()

# These type `polyframe` in a shell, which finds it through env.sh.
find_package(nlohmann_json CONFIG REQUIRED)
polyframe_add_tests(cli polyframe nlohmann_json::nlohmann_json)
add_dependencies(cli_tests polyframe_cli)

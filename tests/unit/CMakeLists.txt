polyframe_add_tests(unit polyframe)

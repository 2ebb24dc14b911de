# The tests that `make test-aarch64` runs.

# The emulator is slow, so a property tries only this percentage of its cases.
function(emulated_test name program percentage)
    add_test(NAME emulated.${name} COMMAND ${program})
    set_tests_properties(emulated.${name} PROPERTIES LABELS emulated
                         ENVIRONMENT "RC_PARAMS=seed=1 max_success=${percentage}")
endfunction()

emulated_test(bologna bologna_test 20)
emulated_test(boolx boolx_test 20)
emulated_test(ir ir_test 50)

# Naming Python by its target would put it under the emulator too.
add_test(NAME emulated.cases COMMAND ${Python3_EXECUTABLE} -B -m unittest on_aarch64
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
set_tests_properties(emulated.cases PROPERTIES LABELS emulated ENVIRONMENT BITLOOM_BIN=${PROJECT_BINARY_DIR}/bin)

# The quick slice of the proofs; scripts/prove runs them all.
function(pru_add_proof_test name)
  add_test(NAME Proofs.${name} COMMAND ${PROJECT_SOURCE_DIR}/scripts/prove ${ARGN})
  set_tests_properties(Proofs.${name} PROPERTIES LABELS formal TIMEOUT 900
                       ENVIRONMENT "PRU_NO_INSTALL=1;PRU_JOBS=1;PRU_PROGRAM=$<TARGET_FILE:pru>;PRU_BUILD_DIR=${PROJECT_BINARY_DIR}")
endfunction()

pru_add_proof_test(TheSpritePresetLosesAndChangesNothing --quick setup rows cover unit)
pru_add_proof_test(Counters --quick counters)
pru_add_proof_test(Streams --quick fifo stream apb)
pru_add_proof_test(Walker --quick row_steps walk)
pru_add_proof_test(Operators --quick isqrt divide scale normalize)
pru_add_proof_test(MulAndItsPlantedFault mul)
pru_add_proof_test(WideUnits --quick unpack size room samples area scaling)
pru_add_proof_test(NarrowUnits --quick cap chord ratio)
pru_add_proof_test(PlantedFaults quarter room)

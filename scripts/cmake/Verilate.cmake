# cmake -DVERILATOR=... -DOUT=... -P Verilate.cmake, from rtl/: writes the model Vpru to OUT, with
# fast.cpp and slow.cpp to include its sources, whose names are not known beforehand.
# -DTOP=NAME makes the model VNAME of the module pru_NAME instead, with the arguments in -DMORE.
if(TOP)
  set(prefix V${TOP})
else()
  set(prefix Vpru)
  set(TOP top)
endif()
file(REMOVE_RECURSE ${OUT})
file(MAKE_DIRECTORY ${OUT})
execute_process(
  COMMAND ${VERILATOR} --cc -O3 --x-assign fast --prefix ${prefix} --Mdir ${OUT} --timescale 1ns/1ns
          -Wno-fatal --no-assert -F pru.f ${MORE} --top-module pru_${TOP}
  COMMAND_ERROR_IS_FATAL ANY)
file(GLOB sources RELATIVE ${OUT} ${OUT}/${prefix}*.cpp)
foreach(source IN LISTS sources)
  if(source MATCHES "__Slow|__Syms")
    file(APPEND ${OUT}/slow.cpp "#include \"${source}\"\n")
  else()
    file(APPEND ${OUT}/fast.cpp "#include \"${source}\"\n")
  endif()
endforeach()

# For Dut::digest.
file(GLOB_RECURSE rtl_files *.sv *.svh)
foreach(file IN LISTS rtl_files)
  file(SHA256 ${file} part)
  string(SHA256 digest "${digest}${part}")
endforeach()
string(SUBSTRING ${digest} 0 16 digest)
file(WRITE ${OUT}/rtl_digest.h "#define PRU_RTL_DIGEST \"${digest}\"\n")

# What differs for the command between systems: paths, streams and numbers. Takes PROGRAM and EMULATOR.

set(work "${CMAKE_CURRENT_BINARY_DIR}/command")
set(folder "größe 多角形 🙂")
file(REMOVE_RECURSE "${work}")
file(WRITE "${work}/${folder}/in.wkt" "POLYGON ((0 0, 1e-7 0, 0 0.1))")

# Runs the command into the file out and the variable `errors`, and expects an exit status.
function(run expected input)
  execute_process(COMMAND ${EMULATOR} "${PROGRAM}" ${ARGN} WORKING_DIRECTORY "${work}" RESULT_VARIABLE status
    INPUT_FILE "${input}" OUTPUT_FILE "${work}/out" ERROR_VARIABLE errors ENCODING UTF-8)
  if(NOT status STREQUAL expected)
    message(FATAL_ERROR "${ARGN}: ${status}\n${errors}")
  endif()
  set(errors "${errors}" PARENT_SCOPE)
endfunction()

function(expect_bytes file text)
  file(READ "${work}/${file}" found HEX)
  string(HEX "${text}" expected)
  if(NOT found STREQUAL expected)
    file(READ "${work}/${file}" found)
    message(FATAL_ERROR "${file} holds '${found}', not the bytes of '${text}'")
  endif()
endfunction()

# The second round replaces the file of the first.
set(triangle "${work}/${folder}/in.wkt")
foreach(round 1 2)
  run(0 "${triangle}" --merge --counts --outlines "${folder}/out.wkt" "${folder}/in.wkt")
  expect_bytes(out "part 1: 1 piece, lower bound 1\n")
  expect_bytes("${folder}/out.wkt" "POLYGON ((0 0, 1e-07 0, 0 0.1, 0 0))\n")
endforeach()

run(0 "${triangle}" --counts --direction 0x1.8p-2,0x1 --svg "${folder}/out.svg")
file(GLOB files RELATIVE "${work}/${folder}" "${work}/${folder}/*")
if(NOT files STREQUAL "in.wkt;out.svg;out.wkt")
  message(FATAL_ERROR "the folder holds ${files}")
endif()

run(2 "${triangle}" "${folder}/missing.wkt")
if(NOT errors MATCHES "${folder}/missing.wkt: No such file")
  message(FATAL_ERROR "the message is ${errors}")
endif()

# Its coordinates hold the bytes 13, 10 and 26, which a text stream would drop or stop at.
run(0 "${CMAKE_CURRENT_LIST_DIR}/control-bytes.wkb" --counts)
expect_bytes(out "row 1: 1 piece, lower bound 1\n")

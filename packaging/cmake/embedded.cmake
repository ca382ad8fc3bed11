# As a part of another project, the shared library is installed with that project's programs, which must find it there.
# Windows looks beside the program. Elsewhere they get a search path, unless the project has a policy of its own.

if(WIN32 OR CMAKE_INSTALL_RPATH OR CMAKE_SKIP_RPATH OR CMAKE_SKIP_INSTALL_RPATH)
  return()
elseif(APPLE)
  target_link_options(polycleave::polycleave INTERFACE "LINKER:-rpath,@loader_path/../lib")
else()
  # The generators do not agree on how to quote a dollar sign, so the linker reads it from a file.
  file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/rpath.txt" CONTENT "-rpath $ORIGIN/../lib\n")
  target_link_options(polycleave::polycleave INTERFACE "LINKER:@${PROJECT_BINARY_DIR}/rpath.txt")
endif()

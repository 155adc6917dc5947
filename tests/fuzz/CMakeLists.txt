# Needs Clang. The readers are built again, instrumented; the library supplies the table of solvers.
set(readers compat/build.cpp io/encoding.cpp compat/input.cpp compat/makefile.cpp
  formula/call.cpp formula/graph.cpp formula/interpreter.cpp formula/syntax.cpp formula/tensor.cpp
  io/namelist.cpp compat/solvers.cpp support/text.cpp)
list(TRANSFORM readers PREPEND ${PROJECT_SOURCE_DIR}/src/cpp/)
add_executable(readers_fuzzer readers_fuzzer.cpp ${readers})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(readers_fuzzer PRIVATE ${sanitizers} -g)
target_link_options(readers_fuzzer PRIVATE ${sanitizers})
target_link_libraries(readers_fuzzer PRIVATE wraith_headers wraith)

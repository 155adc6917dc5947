# Adds the CUDA back end to the library.
add_library(wraith_cuda OBJECT stepping/cuda_engine.cu)
target_compile_features(wraith_cuda PRIVATE cuda_std_17)
target_include_directories(wraith_cuda PRIVATE . ${MPI_CXX_INCLUDE_DIRS})
target_compile_definitions(wraith_cuda PRIVATE ${MPI_CXX_COMPILE_DEFINITIONS})
target_compile_options(wraith_cuda PRIVATE
  --extended-lambda --expt-relaxed-constexpr -Xcompiler=-Wall,-Wextra
  -Xptxas=--verbose  # reports each kernel's registers and spills
  $<$<BOOL:${WRAITH_WERROR}>:-Werror=all-warnings -Xcompiler=-Werror>)
target_link_libraries(wraith_cuda PUBLIC wraith_fmt CUDA::cudart CUDA::cufft)
target_link_libraries(wraith PRIVATE $<BUILD_INTERFACE:wraith_cuda>)

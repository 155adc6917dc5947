// The real back end, compiled by the host's compiler with this folder's launch policy.

#include "stepping/cuda_engine.cu"

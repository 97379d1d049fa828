/* WebAssembly has one thread here, however many a test asks for. */
#define omp_set_num_threads(count) ((void)(count))

pru_add_test(vectors)
add_dependencies(test_vectors pru)

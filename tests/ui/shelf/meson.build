ui_tests += {'ui-shelf': files('../fixture.c', 'test-shelf.c') + shelf_fixture}

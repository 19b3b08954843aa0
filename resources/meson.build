if gtk_dep.found()
  subdir('window')
endif

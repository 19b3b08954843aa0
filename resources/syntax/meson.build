# GtkSourceView's definitions of the languages that the library names, as fluxlens-ID.
syntax_resources = import('gnome').compile_resources(
  'syntax-resources',
  'syntax.gresource.xml',
  c_name: 'flx_syntax',
)

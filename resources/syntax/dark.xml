<?xml version="1.0" encoding="UTF-8"?>
<!-- Adwaita's dark scheme, whose comments and line numbers are too faint to read a listing by. -->
<style-scheme id="fluxlens-dark" name="Fluxlens Dark" version="1.0" parent-scheme="Adwaita-dark">
  <style name="def:comment" foreground="#a8a7a3"/>
  <style name="line-numbers" foreground="#9a9996" background="#242424"/>
</style-scheme>

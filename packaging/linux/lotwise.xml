<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lotwise">
    <comment>Lotwise project</comment>
    <comment xml:lang="id">Proyek Lotwise</comment>
    <sub-class-of type="application/json"/>
    <icon name="lotwise"/>
    <glob pattern="*.lotwise"/>
  </mime-type>
</mime-info>

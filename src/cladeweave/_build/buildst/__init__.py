"""BuildST (Deng & Fernández-Baca) and the connectivity structures that it runs on."""

packages:
  - packages/*
  - bench
  - docs
  - examples
  - test

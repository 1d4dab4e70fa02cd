# Microversions put no change out of bounds; each is simply a new version. The classes are the default policy's.
pinproof_policy: 1

bump:
  says: Every change to the API, compatible or not, is a new microversion.
  breaking: minor
  compatible: minor

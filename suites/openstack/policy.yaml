# With microversions, any change is allowed if it has a new version. The default policy classifies the changes.
pinproof_policy: 1

bump:
  says: Every change to the API, compatible or not, is a new microversion.
  breaking: minor
  compatible: minor

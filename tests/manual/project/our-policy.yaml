pinproof_policy: 1
notice_days: 30

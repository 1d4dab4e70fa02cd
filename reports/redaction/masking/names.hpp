#pragma once

#include <string_view>

namespace pinproof::reports {

/// Whether a field of this name contains a credential, in any naming style: `apiKey`, `client_secret`,
/// `X-Amz-Signature`. The last word decides, so `token_type` and `password_changed_at` are not credentials.
bool is_credential_name(std::string_view name);
/// Also true for a name such as `key`, where the answer depends on the value.
bool may_be_credential_name(std::string_view name);

/// Whether this value is a credential. A count or a boolean is never a credential.
bool is_credential_field(std::string_view name, std::string_view value);
/// The same for a URL's parameter, where `key`, `code` and `sig` are more often credentials.
bool is_credential_parameter(std::string_view name, std::string_view value);

}  // namespace pinproof::reports

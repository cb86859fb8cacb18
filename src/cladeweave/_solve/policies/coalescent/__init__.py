"""The policy `coalescent`: a species tree under the multispecies coalescent."""

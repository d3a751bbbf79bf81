"""The reviewer's tools."""

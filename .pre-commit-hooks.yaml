- id: sgsym-verify
  name: Check Savitzky-Golay coefficients
  description: Finds Savitzky-Golay kernels in source code and tables, and fails if one is wrong.
  entry: sgsym verify --quiet --allow-empty
  language: python
  # Workbooks are not text, and a binary file of any other kind is skipped.
  types: [file]
  additional_dependencies: [openpyxl]

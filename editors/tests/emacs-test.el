;;; emacs-test.el --- Runs the manual's lines for Emacs  -*- lexical-binding: t; -*-

;; Run it in the project's root, with semi-ls on the PATH:
;;   emacs --batch --load editors/tests/emacs-test.el --funcall ert-run-tests-batch-and-exit

(require 'ert)
(package-initialize)

(with-temp-buffer
  (insert-file-contents "docs/editors.md")
  (search-forward "```elisp")
  (while (not (looking-at-p "\n```"))
    (eval (read (current-buffer)) t)))

(require 'eglot)
(require 'yaml-mode)

(defun semi-ls-test--wait (ready)
  "Wait until READY returns non-nil, and return that."
  (with-timeout (60 (error "The server did not answer"))
    (let (result)
      (while (not (setq result (funcall ready)))
        (accept-process-output nil 0.05))
      result)))

(ert-deftest semi-ls-checks-completes-and-formats ()
  (let ((file (expand-file-name "pod.yaml" (make-temp-file "semi-ls" t))))
    (write-region "apiVersion: v1\nkind: Pod\nmetadata:\n  name:   web\nspec:\n  hostnam: a\n" nil file)
    (with-current-buffer (find-file-noselect file)
      (apply #'eglot (eglot--guess-contact))
      (flymake-start)
      (should (string-match-p "did you mean `hostname`"
                              (semi-ls-test--wait
                               (lambda ()
                                 (when (flymake-diagnostics)
                                   (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "\n"))))))
      (should (string-match-p "Pod/web" (format "%S" (eglot-imenu))))
      (search-forward "hostnam")
      (should (member "hostname" (all-completions "" (nth 2 (eglot-completion-at-point)))))
      (eglot-format-buffer)
      (should (string-match-p "^  name: web$" (buffer-string)))
      (eglot-shutdown (eglot-current-server)))
    (delete-directory (file-name-directory file) t)))

;;; Flyspell and ispell on `phifst pipe'; editors.sh runs this.  -*- lexical-binding: t -*-

(require 'ert)
(require 'flyspell)
(require 'subr-x)

(setq ispell-program-name "~/phifst-en"
      ispell-local-dictionary-alist
      '(("phifst" "[[:alpha:]]" "[^[:alpha:]]" "['’]" nil nil nil utf-8))
      ispell-dictionary "phifst")

(defun marked-words (text)
  (with-temp-buffer
    (insert text)
    (flyspell-buffer)
    (sort (mapcar (lambda (mark) (buffer-substring (overlay-start mark) (overlay-end mark)))
                  (overlays-in (point-min) (point-max)))
          #'string<)))

(defun corrected (text choose)
  "TEXT after `ispell-buffer', with CHOOSE in place of the user at the prompt."
  (with-temp-buffer
    (insert text)
    (cl-letf (((symbol-function 'ispell-command-loop) choose))
      (ispell-buffer))
    (buffer-string)))

(should (equal (marked-words "It’s a wierd thing to recieve.") '("recieve" "wierd")))
;; For a long text Flyspell starts the program again, with -l.
(should (equal (marked-words (concat (string-join (make-list 99 "It is a fine day.\n")) "teh end"))
               '("teh")))
(should (equal (corrected "“Good” 😀 freind,\n* I recieve teh post."
                          (lambda (suggestions &rest _) (car suggestions)))
               "“Good” 😀 friend,\n* I receive the post."))

(ispell-send-string "*Snarfle\n#\n")
(should (equal (marked-words "Snarfle") nil))

; The words that test steps use with every GIMP. gimp2.scm and gimp3.scm hold the rest.

(define this-step "")

(define (path name)
  (if (char=? (string-ref name 0) #\/) name (string-append folder name)))

(define (one-line text)
  (list->string (map (lambda (c) (if (char=? c #\newline) #\space c)) (string->list text))))

; Runs a step and reports how it ended. A failure does not stop the steps after it.
(define (step name body)
  (set! this-step name)
  (gimp-message (string-append "@step: " name))
  (let ((verdict (call/cc (lambda (leave)
                            (set! *error-hook* (lambda (message . irritants) (leave (one-line message))))
                            (body)
                            "ok"))))
    (gimp-message (string-append "@result: " verdict))))

(define (procedure . parts)
  (eval (string->symbol (apply string-append parts))))

(define (layer image index)
  (vector-ref (layers image) index))

; Saves the image for the test to read.
(define (keep image)
  (save-by-extension image (string-append this-step ".xcf"))
  (gimp-image-delete image))

(define (through-xcf image name)
  (save-by-extension image name)
  (gimp-image-delete image)
  (open name))

; Paints 32 by 32 pixels white, at (16, 16) of the canvas.
(define (retouch image drawable)
  (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 16 16 32 32)
  (gimp-drawable-edit-fill drawable FILL-WHITE))

(define (set-frame-data item text)
  (gimp-item-attach-parasite item (list "polyframe-frame" 1 text)))
